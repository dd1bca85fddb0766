import { fetchInfo, RequestError, type ServerInfo } from "./requests";
import { serverUrl } from "./server";

export type ConnectionState = "online" | "offline" | "busy" | "refused" | "unauthorized" | "outdated";

/** A JSON message of the server. Its other fields depend on its type. */
// biome-ignore lint/suspicious/noExplicitAny: each client knows the fields of its own messages
export type Message = { type: string } & Record<string, any>;

export interface SocketClient<Hello> {
  path: string;
  /** The version of the protocol. A server that greets with another is "outdated". */
  version: number;
  /** Whether the server owes a message now, so that a long silence means a dead socket. */
  isMessageDue(): boolean;
  onInfo?(info: ServerInfo): void;
  onHello(hello: Hello): void;
  onMessage(message: Message): void;
  onBinary(data: ArrayBuffer, hello: Hello): void;
  /** Also called after each attempt that fails. */
  onLost(cause: ConnectionState): void;
}

const RETRY_MILLISECONDS = { quick: 250, slow: 1_000, refused: 3_000 };
// Quick retries last a minute, which is enough for the server to restart.
const QUICK_RETRIES = 240;
// A machine that loses its power or its network closes no socket. Checks are a second apart.
const SILENT_CHECKS = 4;

/** A WebSocket to the server that connects again whenever it is lost, until it is closed. */
export class ReconnectingSocket<Hello> {
  /** The server's first message. Undefined while there is no connection. */
  hello: Hello | undefined;
  /** When the last message came, on the page's clock. */
  heardAt = 0;
  private socket: WebSocket | undefined;
  private isClosed = false;
  private retries = 0;
  private silentChecks = 0;
  private readonly watchdog = setInterval(() => this.checkSilence(), 1_000);

  constructor(private readonly client: SocketClient<Hello>) {
    this.connect();
  }

  get bufferedAmount(): number {
    return this.socket?.bufferedAmount ?? 0;
  }

  /** Sends PCM as it is, and anything else as JSON. Without a connection, it is dropped. */
  send(message: Int16Array<ArrayBuffer> | Message): void {
    if (this.hello) this.socket?.send(message instanceof Int16Array ? message : JSON.stringify(message));
  }

  /** Call it when the server has refused a message. The server then closes the socket, and the retry waits longer. */
  refuse(): void {
    this.retry("refused");
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.watchdog);
    this.drop();
  }

  private async connect(): Promise<void> {
    if (this.isClosed) return;
    try {
      // An HTTP request comes first, because a failed WebSocket does not say why it failed.
      const info = await fetchInfo();
      this.client.onInfo?.(info);
    } catch (error) {
      return this.retry(error instanceof RequestError && error.status === 401 ? "unauthorized" : "offline");
    }
    if (this.isClosed) return;
    this.socket = new WebSocket(serverUrl(this.client.path).href.replace(/^http/, "ws"));
    this.socket.binaryType = "arraybuffer";
    this.socket.onclose = () => this.retry("offline");
    this.socket.onmessage = ({ data }) => this.receive(data);
    this.silentChecks = 0;
  }

  private receive(data: string | ArrayBuffer): void {
    this.silentChecks = 0;
    this.heardAt = performance.now();
    if (typeof data !== "string") {
      if (this.hello) this.client.onBinary(data, this.hello);
      return;
    }
    const message = JSON.parse(data);
    if (message.type === "error" && message.code === "busy") this.retry("busy");
    else if (message.type !== "hello") this.client.onMessage(message);
    else if (message.version !== this.client.version) this.retry("outdated");
    else {
      this.hello = message;
      this.retries = 0;
      this.client.onHello(message);
    }
  }

  private checkSilence(): void {
    if (this.socket && this.client.isMessageDue() && ++this.silentChecks >= SILENT_CHECKS) this.retry("offline");
  }

  private retry(cause: ConnectionState): void {
    this.drop();
    if (this.isClosed) return;
    this.client.onLost(cause);
    const pace = ++this.retries > QUICK_RETRIES ? "slow" : "quick";
    setTimeout(() => this.connect(), RETRY_MILLISECONDS[cause === "offline" ? pace : "refused"]);
  }

  private drop(): void {
    if (this.socket) {
      this.socket.onclose = this.socket.onmessage = null;
      this.socket.close();
    }
    this.socket = this.hello = undefined;
  }
}
