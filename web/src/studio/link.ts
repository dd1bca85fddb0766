import { type ConnectionState, type Message, ReconnectingSocket } from "../api/socket";
import type { LoggedRow, Screen } from "./captions/messages";
import { type Hello, type Moment, unpackMoment } from "./moment";
import type { Settings, Status } from "./show";

interface Events {
  state: ConnectionState;
  settings: Settings;
  status: Status;
  moment: Moment;
  captions: Screen;
  caption_log: { rows: LoggedRow[] };
  error: { code: string; message: string };
  /** Another desk has taken over the voice, or has `dismissed` it while it was lost. */
  replaced: Message;
}

const VERSION = 1;
// About half a second of sound. Past it, dropping some is better than a face that trails further and further.
const MAX_BACKLOG_BYTES = 48_000;
// The operating system buffers many seconds of sound for a stalled server, so a stall shows only as missing messages.
const STALLED_MILLISECONDS = 500;

/** The studio's WebSocket. It reconnects by itself, and the server then says all that a page needs. */
export class StudioLink {
  /** Undefined until the first attempt has an outcome. */
  state: ConnectionState | undefined;
  settings: Settings | undefined;
  status: Status | undefined;
  private readonly listeners: { [Name in keyof Events]: ((event: Events[Name]) => void)[] } = {
    state: [],
    settings: [],
    status: [],
    moment: [],
    captions: [],
    caption_log: [],
    error: [],
    replaced: [],
  };
  private readonly socket: ReconnectingSocket<Hello>;

  constructor(role: "desk" | "program" | "booth" | "captions") {
    this.socket = new ReconnectingSocket<Hello>({
      path: `api/studio/live?role=${role}&characters=2`,
      version: VERSION,
      // Only these two roles receive moments, which the server sends without a pause.
      isMessageDue: () => role === "desk" || role === "program",
      onHello: () => this.setState("online"),
      onMessage: (message) => this.receive(message),
      onBinary: (data, hello) => this.emit("moment", unpackMoment(data, hello)),
      onLost: (cause) => this.setState(cause),
    });
  }

  get isStalled(): boolean {
    return performance.now() - this.socket.heardAt > STALLED_MILLISECONDS;
  }

  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void {
    this.listeners[name].push(listener);
  }

  send(type: string, fields: object = {}): void {
    this.socket.send({ type, ...fields });
  }

  sendAudio(pcm: Int16Array<ArrayBuffer>): void {
    if (this.socket.bufferedAmount < MAX_BACKLOG_BYTES) this.socket.send(pcm);
  }

  close(): void {
    this.socket.close();
  }

  private emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    for (const listener of this.listeners[name]) listener(event);
  }

  private receive(message: Message): void {
    if (!Object.hasOwn(this.listeners, message.type)) return;
    if (message.type === "settings") this.settings = message as Message & Settings;
    if (message.type === "status") this.status = message as Message & Status;
    this.emit(message.type as keyof Events, message);
  }

  private setState(state: ConnectionState): void {
    this.state = state;
    this.emit("state", state);
  }
}
