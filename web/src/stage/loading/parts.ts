import { type Material, Mesh, type Object3D, Texture } from "three";
import type { GLTF } from "three/addons/loaders/GLTFLoader.js";

// Those of glTF's materials and of MToon that follow a mesh's own coordinates.
const TEXTURE_SLOTS = [
  "map",
  "emissiveMap",
  "normalMap",
  "roughnessMap",
  "metalnessMap",
  "aoMap",
  "shadeMultiplyTexture",
  "shadingShiftTexture",
  "rimMultiplyTexture",
];

/** What three.js made of a file, by glTF's indices. */
export class Parts {
  readonly meshes: Mesh[];
  private readonly isNode: Set<Object3D>;
  private readonly ownTextures = new Map<number, Texture[]>();
  private readonly resets: (() => void)[];

  constructor(
    readonly gltf: GLTF,
    private readonly nodes: readonly Object3D[],
  ) {
    this.meshes = gltf.scene.getObjectsByProperty("isMesh", true) as Mesh[];
    this.isNode = new Set(nodes);
    this.resets = [...new Set([...nodes, ...this.meshes])].map(remember);
  }

  node(index: number): Object3D {
    const node = this.nodes[index];
    if (!node) throw new Error(`its rig needs node ${index}, which it does not have`);
    return node;
  }

  /** One list for each primitive of the node's mesh. */
  morphWeights(index: number): number[][] {
    const gather = (object: Object3D): number[][] => [
      ...(object instanceof Mesh && object.morphTargetInfluences ? [object.morphTargetInfluences] : []),
      ...object.children.filter((child) => !this.isNode.has(child)).flatMap(gather),
    ];
    return gather(this.node(index));
  }

  /** A material's textures, as copies that can be shifted without moving another material's. */
  textures(index: number): Texture[] {
    const textures = this.ownTextures.get(index) ?? this.copyTextures(index);
    this.ownTextures.set(index, textures);
    return textures;
  }

  /** The three.js materials that were made from one of the file's. */
  madeOf(index: number): Material[] {
    return this.materials.filter((material) => this.gltf.parser.associations.get(material)?.materials === index);
  }

  /** Undoes what a rig did to the nodes and the morphs. */
  reset(): void {
    for (const reset of this.resets) reset();
  }

  get materials(): Material[] {
    return [...new Set(this.meshes.flatMap((mesh) => mesh.material))];
  }

  private copyTextures(index: number): Texture[] {
    const copies: Texture[] = [];
    for (const material of this.madeOf(index)) {
      for (const slot of TEXTURE_SLOTS) {
        const shared: unknown = Reflect.get(material, slot);
        if (!(shared instanceof Texture)) continue;
        copies.push(shared.clone());
        Reflect.set(material, slot, copies.at(-1));
      }
    }
    return copies;
  }
}

function remember(object: Object3D): () => void {
  const [position, rotation] = [object.position.clone(), object.quaternion.clone()];
  const weights = (object as Mesh).morphTargetInfluences ?? [];
  const restWeights = [...weights];
  return () => {
    object.position.copy(position);
    object.quaternion.copy(rotation);
    Object.assign(weights, restWeights);
  };
}
