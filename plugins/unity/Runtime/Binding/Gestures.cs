using System;
using System.Runtime.InteropServices;

namespace Visemes
{
    /// <summary>The strength of each kind of gesture: 0 is off, 1 is a calm presenter and 2 is the most.</summary>
    [Serializable, StructLayout(LayoutKind.Sequential)]
    public struct Gestures
    {
        public float Nods, Brows, Effort, Blinks, Gaze, Idle, Emotion;

        public static Gestures Default =>
            new Gestures { Nods = 1, Brows = 1, Effort = 1, Blinks = 1, Gaze = 1, Idle = 1, Emotion = 1 };
    }
}
