// Where the engine's packed core is. The site's build puts the real address in place of this file:
// see scripts/lib/core.mjs. Other builds have no core, and start with the whole engine.

export const coreUrl: URL | undefined = undefined;
