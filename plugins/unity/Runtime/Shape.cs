using System;
using System.Collections.Generic;
using UnityEngine;

namespace Visemes
{
    // A blend shape or a VRM expression, and how to give it a weight from 0 to 1.
    internal sealed class Shape
    {
        public string Name;
        public Action<float> Set;

        // A VRM's expressions take the place of its blend shapes, since UniVRM writes those itself.
        public static List<Shape> Under(GameObject character)
        {
            var shapes = new List<Shape>();
#if VISEMES_VRM1
            var instance = character.GetComponentInChildren<UniVRM10.Vrm10Instance>(true);
            if (instance != null)
            {
                foreach (var key in instance.Runtime.Expression.ExpressionKeys)
                    Add(shapes, instance, key.Name, weight => instance.Runtime.Expression.SetWeight(key, weight));
                return shapes;
            }
#endif
#if VISEMES_VRM0
            var proxy = character.GetComponentInChildren<VRM.VRMBlendShapeProxy>(true);
            if (proxy != null && proxy.BlendShapeAvatar != null)
            {
                foreach (var clip in proxy.BlendShapeAvatar.Clips)
                {
                    if (clip == null) continue;
                    var key = VRM.BlendShapeKey.CreateFromClip(clip);
                    string name = clip.Preset == VRM.BlendShapePreset.Unknown ? clip.BlendShapeName : clip.Preset.ToString();
                    Add(shapes, proxy, name, weight => proxy.ImmediatelySetValue(key, weight));
                }
                return shapes;
            }
#endif
            foreach (var renderer in character.GetComponentsInChildren<SkinnedMeshRenderer>(true))
            {
                Mesh mesh = renderer.sharedMesh;
                for (int i = 0; mesh != null && i < mesh.blendShapeCount; i++)
                {
                    // A whole shape is at 100 from FBX, and at 1 from some glTF importers.
                    int index = i;
                    float whole = mesh.GetBlendShapeFrameWeight(i, mesh.GetBlendShapeFrameCount(i) - 1);
                    Add(shapes, renderer, mesh.GetBlendShapeName(i), weight => renderer.SetBlendShapeWeight(index, weight * whole));
                }
            }
            return shapes;
        }

        // The game may destroy a part of the character at any time.
        static void Add(List<Shape> shapes, Component owner, string name, Action<float> set) =>
            shapes.Add(new Shape { Name = name ?? "", Set = weight => { if (owner != null) set(weight); } });
    }
}
