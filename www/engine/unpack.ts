// A worker that unpacks one LZMA file, which takes too long for the page's own thread.

import { decompress } from "lzma1";

self.onmessage = ({ data }: MessageEvent<ArrayBuffer>) =>
  self.postMessage(decompress(new Uint8Array(data)));
