// Code that few visits need is loaded when it is first used. This says so if that fails.

/** Takes a dynamic `import()`. */
export const onDemand = <Module>(loading: Promise<Module>): Promise<Module> =>
  loading.catch((cause) => {
    const problem = "This needs a part of Beadwork that did not load.";
    throw new Error(`${problem} Check the connection and reload the page.`, { cause });
  });
