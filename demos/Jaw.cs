// Reads 16 kHz s16le mono from standard input, and prints jawOpen for each frame, with the C# binding alone.
//
//   make sdk
//   mcs demos/Jaw.cs plugins/unity/Runtime/Binding/*.cs -out:jaw.exe
//   export LD_LIBRARY_PATH=dist/sdk/linux-x86_64
//   ffmpeg -i speech.mp3 -ac 1 -ar 16000 -f s16le - | mono jaw.exe dist/sdk/visemes.model

using System;
using System.Globalization;
using System.IO;
using Visemes;

static class Jaw
{
    static int Main(string[] arguments)
    {
        if (arguments.Length != 1)
        {
            Console.Error.WriteLine("usage: jaw.exe MODEL < speech.s16le");
            return 2;
        }
        using (var model = Model.Load(arguments[0]))
        using (var voice = new Voice(model, sampleRate: 16000))
        using (var input = new BinaryReader(Console.OpenStandardInput()))
        {
            int jaw = model.Curves.IndexOf("jawOpen");
            for (byte[] pcm; (pcm = input.ReadBytes(320)).Length > 0;)
            {
                var samples = new float[pcm.Length / 2];
                for (int i = 0; i < samples.Length; i++) samples[i] = BitConverter.ToInt16(pcm, 2 * i) / 32768f;
                foreach (Frame frame in voice.Push(samples)) Print(frame.Curves[jaw]);
            }
            foreach (Frame frame in voice.Flush()) Print(frame.Curves[jaw]);
        }
        return 0;
    }

    static void Print(float weight) => Console.WriteLine(weight.ToString("F4", CultureInfo.InvariantCulture));
}
