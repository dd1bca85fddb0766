// The module that other sites load. docs/reference/web.md describes it.
import { useToken } from "../api/server";
import { define, TalkingAvatar } from "./element";
import { serverBackend } from "./server-backend";

const token = new URL(import.meta.url).searchParams.get("token");
if (token) useToken(token);
define(serverBackend);

export { TalkingAvatar };
