// Runs one static method: tests.exe PACKAGE SPEECH.f32 CLASS METHOD

using System;
using System.IO;
using System.Runtime.CompilerServices;

static class Program
{
    public const int Rate = 16000;
    public static float[] Speech;

    public static void Check(bool condition, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        if (!condition) throw new Exception($"{file}:{line} failed");
    }

    public static string Refusal<T>(Action action) where T : Exception
    {
        try
        {
            action();
        }
        catch (T error)
        {
            return error.Message;
        }
        throw new Exception($"no {typeof(T).Name} was thrown");
    }

    static void Main(string[] arguments)
    {
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        UnityEngine.Resources.Folder = $"{arguments[0]}/Runtime/Resources";
        byte[] bytes = File.ReadAllBytes(arguments[1]);
        Speech = new float[bytes.Length / sizeof(float)];
        Buffer.BlockCopy(bytes, 0, Speech, 0, bytes.Length);
        Type.GetType(arguments[2]).GetMethod(arguments[3]).Invoke(null, null);
    }
}
