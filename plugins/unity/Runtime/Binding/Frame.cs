using System;

namespace Visemes
{
    /// <summary>The face at one moment. There are 100 frames a second.</summary>
    public sealed class Frame
    {
        // A VisemesFrame is a double, two ints, two floats, the curves and the styles.
        const int IntsAt = 8, ProsodyAt = 16, CurvesAt = 24;
        internal const int Doubles = (CurvesAt + sizeof(float) * (Native.Curves + Native.MaxStyles)) / sizeof(double);

        readonly int[] labels = new int[2];
        readonly float[] prosody = new float[2];
        readonly Model model;

        internal Frame(Model model) { this.model = model; }

        /// <summary>Seconds from the voice's first sample.</summary>
        public double Time { get; private set; }
        /// <summary>In IPA, or "sil".</summary>
        public string Phone => model.Phones[labels[0]];
        /// <summary>One of the 15 Oculus names.</summary>
        public string Viseme => model.Visemes[labels[1]];
        /// <summary>Hz, or 0 where unvoiced.</summary>
        public float Pitch => prosody[0];
        /// <summary>dB full scale.</summary>
        public float Energy => prosody[1];
        /// <summary>In the order of Model.Curves: weights from 0 to 1, and radians.</summary>
        public float[] Curves { get; } = new float[Native.Curves];

        internal void Read(double[] frames, int index)
        {
            int start = index * Doubles * sizeof(double);
            Time = frames[index * Doubles];
            Buffer.BlockCopy(frames, start + IntsAt, labels, 0, ProsodyAt - IntsAt);
            Buffer.BlockCopy(frames, start + ProsodyAt, prosody, 0, CurvesAt - ProsodyAt);
            Buffer.BlockCopy(frames, start + CurvesAt, Curves, 0, Native.Curves * sizeof(float));
        }
    }
}
