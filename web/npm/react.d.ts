// The types of <talking-avatar> in React's JSX. They are apart from the others, which must not need React.
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { Emotion, Look, Shot, State, TalkingAvatar } from "./package/element.js";

export interface TalkingAvatarProps extends DetailedHTMLProps<HTMLAttributes<TalkingAvatar>, TalkingAvatar> {
  character?: string | undefined;
  skin?: string | undefined;
  hair?: string | undefined;
  clothes?: string | undefined;
  shot?: Shot | undefined;
  emotion?: Emotion | undefined;
  articulation?: number | undefined;
  state?: State | undefined;
  look?: Look | undefined;
  for?: string | undefined;
  "sample-rate"?: number | `${number}` | undefined;
  delay?: number | `${number}` | undefined;
  gestures?: TalkingAvatar["gestures"] | undefined;
  onload?: ((event: Event) => void) | undefined;
  onerror?: ((event: ErrorEvent) => void) | undefined;
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "talking-avatar": TalkingAvatarProps;
    }
  }
}
