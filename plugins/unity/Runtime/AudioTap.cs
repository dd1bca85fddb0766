using UnityEngine;

namespace Visemes
{
    // Unity gives a sound only to scripts on its AudioSource's own object, so LipSync puts this there.
    [AddComponentMenu("")]
    internal sealed class AudioTap : MonoBehaviour
    {
        volatile LipSync listener;

        public void SendTo(LipSync lipSync) => listener = lipSync;

        void OnAudioFilterRead(float[] samples, int channels) => listener?.Hear(samples, channels);
    }
}
