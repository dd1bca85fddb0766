using System;

namespace Visemes
{
    /// <summary>
    /// A voice between an audio thread and a game's loop. Audio comes in buffers and pictures at their own rate, so
    /// each buffer's frames are played out over its length. Any thread may call it.
    /// </summary>
    public sealed class LiveVoice : IDisposable
    {
        const int KeptFrames = 64;
        // With no audio for this much longer than the last buffer, the sound has stopped.
        const double StoppedSeconds = 0.1, LongestSilenceSeconds = 0.25;

        readonly object gate = new object();
        readonly float[][] kept = new float[KeptFrames][];
        readonly float[] silence;
        readonly Voice voice;
        bool disposed, audioCame;
        // `newest` and `position` are frame numbers.
        long newest = -1;
        double position = -1, bufferSeconds, secondsSinceAudio;

        /// <summary>Takes over the voice, and disposes of it.</summary>
        public LiveVoice(Voice voice)
        {
            if (voice == null) throw new ArgumentNullException(nameof(voice));
            this.voice = voice;
            silence = new float[(int)(voice.SampleRate * LongestSilenceSeconds)];
            // An audio thread that allocates may have to wait for the garbage collector.
            voice.ReserveSamples(silence.Length);
            for (int i = 0; i < KeptFrames; i++) kept[i] = new float[Native.Curves];
        }

        /// <summary>The face as of the last Advance, in the order of Model.Curves.</summary>
        public float[] Curves { get; } = new float[Native.Curves];

        /// <summary>Takes interleaved samples. After Dispose it does nothing, since an audio thread may be late.</summary>
        public void Push(float[] samples, int channels = 1)
        {
            lock (gate)
            {
                if (disposed || samples.Length == 0) return;
                Keep(voice.Push(samples, channels));
                bufferSeconds = (double)samples.Length / channels / voice.SampleRate;
                audioCame = true;
            }
        }

        /// <summary>Call it for each picture, with the real time since the last. It returns Curves.</summary>
        public float[] Advance(double seconds)
        {
            lock (gate)
            {
                if (disposed || !(seconds >= 0)) return Curves;
                secondsSinceAudio = audioCame ? 0 : secondsSinceAudio + seconds;
                audioCame = false;
                // An engine sends nothing for a stopped sound, but the mouth must close and the eyes go on blinking.
                if (secondsSinceAudio > bufferSeconds + StoppedSeconds)
                {
                    int count = (int)Math.Min(seconds * voice.SampleRate, silence.Length);
                    Keep(voice.Push(new ArraySegment<float>(silence, 0, count)));
                }
                if (newest < 0) return Curves;

                double mostBehind = Math.Min(bufferSeconds * Native.Fps, KeptFrames - 2);
                position = Math.Min(Math.Max(position + seconds * Native.Fps, Math.Max(newest - mostBehind, 0)), newest);
                long before = (long)position;
                float[] from = kept[before % KeptFrames], to = kept[Math.Min(before + 1, newest) % KeptFrames];
                for (int i = 0; i < Curves.Length; i++) Curves[i] = from[i] + (float)(position - before) * (to[i] - from[i]);
                return Curves;
            }
        }

        public void SetGestures(Gestures gestures)
        {
            lock (gate) voice.SetGestures(gestures);
        }

        /// <summary>See Voice.SetArticulation.</summary>
        public void SetArticulation(float articulation)
        {
            lock (gate) voice.SetArticulation(articulation);
        }

        /// <summary>See Voice.SetEmotion.</summary>
        public void SetEmotion(string emotion, float intensity = 1)
        {
            lock (gate) voice.SetEmotion(emotion, intensity);
        }

        public void Dispose()
        {
            lock (gate)
            {
                disposed = true;
                voice.Dispose();
            }
        }

        void Keep(ArraySegment<Frame> frames)
        {
            for (int i = 0; i < frames.Count; i++) frames.Array[i].Curves.CopyTo(kept[++newest % KeptFrames], 0);
        }
    }
}
