using System;
using System.Runtime.InteropServices;
using static Program;

// Calls the stand-in with the marshalling that Unity's scripts use: a pinned stereo buffer, and a bool of four bytes.
static class OvrCaller
{
    [DllImport("OVRLipSync")]
    static extern int ovrLipSyncDll_Initialize(int rate, int size);

    [DllImport("OVRLipSync")]
    static extern int ovrLipSyncDll_CreateContextEx(ref uint context, int provider, int rate, bool accelerate);

    [DllImport("OVRLipSync")]
    static extern int ovrLipSyncDll_ProcessFrameEx(uint context, IntPtr audio, uint count, int type, ref int number,
        ref int delay, float[] visemes, int length, ref float laughter, float[] categories, int categoryCount);

    public static void PrintWeights()
    {
        const int Hop = 160, StereoFloats = 3;
        uint context = 0;
        int number = 0, delay = 0;
        float laughter = 0;
        float[] buffer = new float[2 * Hop], visemes = new float[15];
        IntPtr audio = GCHandle.Alloc(buffer, GCHandleType.Pinned).AddrOfPinnedObject();
        Check(ovrLipSyncDll_Initialize(Rate, 1024) == 0 && ovrLipSyncDll_CreateContextEx(ref context, 2, 0, true) == 0);
        for (int start = 0; start < Speech.Length; start += Hop)
        {
            for (int i = 0; i < buffer.Length; i++) buffer[i] = Speech[start + i / 2];
            Check(ovrLipSyncDll_ProcessFrameEx(
                context, audio, Hop, StereoFloats, ref number, ref delay, visemes, visemes.Length, ref laughter, null, 0) == 0);
            Console.WriteLine(string.Join(" ", visemes));
        }
    }
}
