using System;
using System.Collections.Generic;
using UnityEngine;

namespace Visemes
{
    /// <summary>Moves a character's blend shapes or VRM expressions with the voice of an AudioSource.</summary>
    [AddComponentMenu("Audio/Lip Sync (talking-avatar)")]
    public sealed class LipSync : MonoBehaviour
    {
        [Serializable]
        public struct ShapeChoice
        {
            public string shape;
            [Tooltip("Such as jawOpen or viseme_aa. Leave it empty to keep the shape still.")]
            public string curve;
        }

        [Tooltip("The voice. If empty, the first AudioSource on or under this object is used.")]
        public AudioSource source;
        [Tooltip("The root of the meshes, or the VRM. If empty, this object is used.")]
        public GameObject character;
        [Tooltip("How far the face trails the voice. A longer delay is more accurate."), Range(0, 200)]
        public int delayMs = 40;
        [Tooltip("An optional hint, such as en or es.")]
        public string language = "";
        [Tooltip("Leaves the eyes and brows to the game.")]
        public bool mouthOnly;
        [Tooltip("Silences the sound once the face has heard it, as for the player's own microphone.")]
        public bool mute;
        [Tooltip("Scales the lips' movement: 0.5 mumbles, and 1.5 exaggerates."), Range(0, 2)]
        public float articulation = 1;
        [Tooltip("The strength of each kind of gesture, from 0 to 2.")]
        public Gestures gestures = Gestures.Default;
        [Tooltip("For shapes whose names are not recognized.")]
        public List<ShapeChoice> shapeChoices = new List<ShapeChoice>();

        static Model shared;

        volatile LiveVoice voice;
        AudioTap tap;
        Shapes shapes;
        ShapeMap map;
        // Without this, reloading scripts during play would turn a null into an empty name.
        [NonSerialized] string emotion;
        float intensity;
        volatile bool restart;

        /// <summary>The model of this package, which all characters share.</summary>
        public static Model Model => shared ?? (shared = LoadModel());

        /// <summary>A curve's present value, such as that of headPitch, in radians, to turn a bone with.</summary>
        public float Curve(string name)
        {
            int index = Model.Curves.IndexOf(name);
            if (index < 0) throw new ArgumentException($"there is no curve '{name}'; LipSync.Model.Curves lists them");
            return voice?.Curves[index] ?? 0;
        }

        /// <summary>See Voice.SetEmotion.</summary>
        public void SetEmotion(string emotion, float intensity = 1)
        {
            // This throws for a wrong emotion now, and not later when the voice starts.
            Model.Intensities(emotion, intensity);
            voice?.SetEmotion(emotion, intensity);
            this.emotion = emotion;
            this.intensity = intensity;
        }

        /// <summary>Reads the settings and the character's shapes again. Call it after a script changes them.</summary>
        public void Restart() => restart = true;

        static Model LoadModel()
        {
            var asset = Resources.Load<TextAsset>("visemes-model");
            if (asset == null) throw new VisemesException("the model is missing; use the package that `make sdk` writes");
            byte[] data = asset.bytes;
            // The library keeps its own copy.
            Resources.UnloadAsset(asset);
            return new Model(data);
        }

        // On the audio thread.
        internal void Hear(float[] samples, int channels)
        {
            voice?.Push(samples, channels);
            if (mute) Array.Clear(samples, 0, samples.Length);
        }

        // The start waits for LateUpdate, so that a script may add this component and then fill in its fields.
        void OnEnable()
        {
            AudioSettings.OnAudioConfigurationChanged += OnAudioChanged;
            Restart();
        }

        void OnDisable()
        {
            AudioSettings.OnAudioConfigurationChanged -= OnAudioChanged;
            End();
        }

        void OnValidate() => Restart();

        // Another device may have another sample rate.
        void OnAudioChanged(bool deviceChanged) => Restart();

        // LateUpdate runs after Unity's Animator, which would otherwise overwrite the shapes.
        void LateUpdate()
        {
            if (restart)
            {
                restart = false;
                End();
                TryToBegin();
            }
            // Sound keeps its pace when the game's time is scaled.
            if (voice != null) shapes.Show(map, voice.Advance(Time.unscaledDeltaTime));
        }

        void TryToBegin()
        {
            try
            {
                Begin();
            }
            catch (VisemesException error)
            {
                End();
                Debug.LogError($"LipSync on {name}: {error.Message}", this);
            }
            catch (DllNotFoundException)
            {
                Debug.LogError($"LipSync on {name}: there is no visemes library for this platform; add one to Plugins", this);
            }
        }

        void Begin()
        {
            AudioSource heard = source != null ? source : GetComponentInChildren<AudioSource>();
            if (heard == null) throw new VisemesException("there is no AudioSource; set Source");
            var chosen = new Dictionary<string, string>();
            foreach (ShapeChoice choice in shapeChoices) chosen[choice.shape ?? ""] = choice.curve;
            shapes = new Shapes(character != null ? character : gameObject);
            map = new ShapeMap(Model, shapes.Names, chosen, mouthOnly);
            if (!map.HasMouth)
                Debug.LogWarning($"LipSync on {name}: no shape has a known name for the mouth; fill in Shape Choices", this);

            // Each character gets its own seed, so that a crowd does not blink together.
            ulong seed = (ulong)Guid.NewGuid().GetHashCode();
            voice = new LiveVoice(new Voice(Model, AudioSettings.outputSampleRate, delayMs, language, seed));
            voice.SetGestures(gestures);
            voice.SetArticulation(articulation);
            voice.SetEmotion(emotion, intensity);
            tap = heard.gameObject.AddComponent<AudioTap>();
            tap.SendTo(this);
        }

        void End()
        {
            if (tap != null)
            {
                tap.SendTo(null);
                Destroy(tap);
            }
            if (voice != null) shapes.Show(map, new float[voice.Curves.Length]);
            voice?.Dispose();
            voice = null;
        }
    }
}
