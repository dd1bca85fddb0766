import { Box3, Group, type Material, type Object3D, ShaderMaterial, SkinnedMesh, Texture, Vector3 } from "three";
import type { Parts } from "./loading/parts";
import { type Colours, recolour } from "./look/colours";
import { PortraitMaterial } from "./look/materials";
import { addMorphNormals } from "./look/morph-normals";
import { suitToStudio } from "./look/surfaces";
import { fit, type Proportions } from "./proportions";
import { Breathing } from "./rig/breathing";
import { Rig } from "./rig/rig";
import type { BodyPose, RigTable } from "./rig/rig-table";
import { Signals } from "./rig/signals";
import type { VrmExtras } from "./vrm";

interface Rigging {
  table: RigTable;
  signals: Signals;
  rig: Rig;
  breathing: Breathing;
  proportions: Proportions;
}

// In heights of the face: how far a part must go to count as moving, and the room that it needs around its joint.
const LEAST_TRAVEL = 0.5;
const CLEARANCES = { leftHand: 0.9, rightHand: 0.9, head: 0.7 };

/** A loaded model, and the pose that it holds. It stands on the origin of `root`, facing +Z, in metres. */
export class Character {
  readonly root = new Group();
  private readonly holder = new Group();
  private readonly portraitMaterials: PortraitMaterial[];
  private rigging: Rigging;

  constructor(
    readonly parts: Parts,
    table: RigTable,
    private readonly extras?: VrmExtras,
  ) {
    this.root.add(this.holder.add(parts.gltf.scene));
    for (const mesh of parts.meshes) {
      // Bounds are those of the bind pose, and the camera never leaves the character.
      mesh.frustumCulled = false;
      // A toon face has normals that are set by hand, to stay flat whatever the mouth does.
      if ("isMeshStandardMaterial" in mesh.material) addMorphNormals(mesh.geometry);
    }
    this.portraitMaterials = parts.meshes.flatMap(
      (mesh) => PortraitMaterial.adopt(mesh, parts.gltf.parser.associations) ?? [],
    );
    parts.materials.forEach(suitToStudio);
    this.rigging = this.rig(table);
  }

  get proportions(): Proportions {
    return this.rigging.proportions;
  }

  get table(): RigTable {
    return this.rigging.table;
  }

  /** The parts that take a colour, each with the file's own as `#rrggbb`. */
  get colours(): Colours {
    return Object.fromEntries(Object.entries(this.table.colours ?? {}).map(([part, { own }]) => [part, own]));
  }

  /** Throws a RangeError for what is no colour. */
  setColours(colours: Colours): void {
    recolour(this.parts, this.table, colours);
  }

  /** By its name in a VRM humanoid, such as "leftFoot". */
  bone(name: string): Object3D | undefined {
    const node = this.table.humanoid[name];
    return node === undefined ? undefined : this.parts.node(node);
  }

  /** The space that the hands and the head pass through, of those that leave their place. It may be empty. */
  reach(poses: Iterable<BodyPose>): Box3 {
    const { signals, rig, table, proportions } = this.rigging;
    const jointsIn = (pose: BodyPose) => {
      rig.apply(signals.values, pose);
      return Object.entries(CLEARANCES).flatMap(([name, clearance]) => {
        const place = this.bone(name)?.getWorldPosition(new Vector3());
        return place ? { place: this.root.worldToLocal(place), clearance } : [];
      });
    };
    const [standing, box] = [jointsIn(table.stance), new Box3()];
    const resting = jointsIn(table.rest?.clasped ?? table.stance);
    for (const pose of poses) {
      jointsIn(pose).forEach(({ place, clearance }, index) => {
        if (place.distanceTo(resting[index]?.place ?? place) < LEAST_TRAVEL * proportions.faceHeight) return;
        box.union(new Box3(place, place.clone()).expandByScalar(clearance * proportions.faceHeight));
      });
    }
    if (box.isEmpty()) return box;
    // An arm that hangs would otherwise be cut by the picture's edge.
    for (const { place } of standing) {
      box.min.x = Math.min(box.min.x, place.x - LEAST_TRAVEL * proportions.faceHeight);
      box.max.x = Math.max(box.max.x, place.x + LEAST_TRAVEL * proportions.faceHeight);
    }
    return box;
  }

  setTable(table: RigTable): void {
    this.parts.reset();
    this.rigging = this.rig(table);
  }

  setPose(names: readonly string[], values: ArrayLike<number>): void {
    const { signals } = this.rigging;
    signals.set(names, values);
    for (const material of this.portraitMaterials) material.setFace((name) => signals.curve(name));
  }

  update(seconds: number, body: BodyPose | undefined): void {
    const { signals, rig, breathing } = this.rigging;
    rig.apply(signals.values, body ?? breathing.poseAt(seconds));
    this.extras?.update(seconds);
  }

  dispose(): void {
    this.root.removeFromParent();
    this.parts.materials.forEach(disposeMaterial);
    for (const mesh of this.parts.meshes) {
      mesh.geometry.dispose();
      if (mesh instanceof SkinnedMesh) mesh.skeleton.dispose();
    }
  }

  private rig(table: RigTable): Rigging {
    const [signals, rig] = [new Signals(table), new Rig(this.parts, table)];
    const proportions = fit(this.holder, this.parts, table, () => rig.apply(signals.values, table.stance));
    return { table, signals, rig, proportions, breathing: new Breathing(table) };
  }
}

function disposeMaterial(material: Material): void {
  const uniforms = material instanceof ShaderMaterial ? Object.values(material.uniforms) : [];
  const values = [...Object.values(material), ...uniforms.map((uniform) => uniform.value)];
  for (const value of values) if (value instanceof Texture) value.dispose();
  material.dispose();
}
