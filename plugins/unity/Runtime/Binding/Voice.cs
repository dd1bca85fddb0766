using System;
using System.Runtime.InteropServices;

namespace Visemes
{
    /// <summary>Turns one speaker's audio into frames. Use it from one thread at a time.</summary>
    public sealed class Voice : IDisposable
    {
        /// <summary>A delay for recordings. It is more accurate, and frames trail by 1.64 s until Flush.</summary>
        public const int Offline = -1;

        readonly Model model;
        readonly Native.VoiceHandle handle;
        float[] mono = new float[0];
        double[] written = new double[0];
        Frame[] frames = new Frame[0];

        /// <param name="delayMs">How far the face trails the voice: 0 to 200, or Offline.</param>
        /// <param name="language">A hint from Model.Languages, or null.</param>
        /// <param name="seed">The seed of the gestures' random choices.</param>
        public Voice(Model model, int sampleRate, int delayMs = 40, string language = null, ulong seed = 0)
        {
            if (model == null) throw new ArgumentNullException(nameof(model));
            this.model = model;
            SampleRate = sampleRate;
            Native.Options options;
            Native.visemes_default_options(out options);
            options.SampleRate = sampleRate;
            options.DelayMs = delayMs;
            options.Seed = seed;
            options.Language = string.IsNullOrEmpty(language) ? IntPtr.Zero : Marshal.StringToHGlobalAnsi(language);
            try
            {
                Native.Checked(Native.visemes_voice_create(model.Handle, ref options, out handle));
            }
            finally
            {
                Marshal.FreeHGlobal(options.Language);
            }
            handle.Keep(model.Handle);
        }

        public int SampleRate { get; }

        /// <summary>
        /// Takes interleaved samples from -1 to 1, and returns the frames that are now due. The next call writes over
        /// those frames, so only a buffer that is larger than all before it allocates.
        /// </summary>
        public ArraySegment<Frame> Push(float[] samples, int channels = 1)
        {
            if (samples == null) throw new ArgumentNullException(nameof(samples));
            return Push(new ArraySegment<float>(samples), channels);
        }

        public ArraySegment<Frame> Push(ArraySegment<float> samples, int channels = 1)
        {
            if (channels < 1 || samples.Count % channels != 0)
                throw new ArgumentException($"{samples.Count} samples do not divide into {channels} channels");
            int count = samples.Count / channels;
            ReserveSamples(count);
            for (int i = 0, next = samples.Offset; i < count; i++)
            {
                float sum = 0;
                for (int channel = 0; channel < channels; channel++) sum += samples.Array[next++];
                mono[i] = sum / channels;
            }
            return Frames(Native.visemes_voice_push(handle, mono, count, written, frames.Length));
        }

        /// <summary>Ends the audio, and returns the frames that the delay still held.</summary>
        public ArraySegment<Frame> Flush()
        {
            ReserveFrames(Native.MaxHeldFrames);
            return Frames(Native.visemes_voice_flush(handle, written, frames.Length));
        }

        public void SetGestures(Gestures gestures) =>
            Native.Checked(Native.visemes_voice_set_gestures(handle, ref gestures));

        /// <summary>Scales the lips' movement, from 0 to 2: 0.5 mumbles, and 1.5 exaggerates.</summary>
        public void SetArticulation(float articulation) =>
            Native.Checked(Native.visemes_voice_set_articulation(handle, articulation));

        /// <summary>Eases toward "neutral" or one of Model.Emotions, from 0 to 3. Null follows the voice again.</summary>
        public void SetEmotion(string emotion, float intensity = 1) =>
            Native.Checked(Native.visemes_voice_set_style(handle, model.Intensities(emotion, intensity)));

        public void Dispose() => handle.Dispose();

        internal void ReserveSamples(int count)
        {
            if (mono.Length < count) mono = new float[count];
            ReserveFrames((int)((long)count * Native.Fps / SampleRate) + 2);
        }

        void ReserveFrames(int capacity)
        {
            int had = frames.Length;
            if (had >= capacity) return;
            written = new double[capacity * Frame.Doubles];
            Array.Resize(ref frames, capacity);
            for (int i = had; i < capacity; i++) frames[i] = new Frame(model);
        }

        ArraySegment<Frame> Frames(int result)
        {
            int count = Native.Checked(result);
            for (int i = 0; i < count; i++) frames[i].Read(written, i);
            return new ArraySegment<Frame>(frames, 0, count);
        }
    }
}
