/** What a list of printers shows of one. */
export interface PrinterInfo {
  /** The value of the setting `machine` that chooses it. */
  machine: Machine;
  label: string;
  process: Process;
  shape: BedShape;
  /** Width, depth and height, in mm. */
  size: [number, number, number];
  /** The diameters that its maker offers, in mm, for `printer.nozzle`. */
  nozzles: number[];
  /** What it is best given. `slice` writes text unless `gcode.container` asks for this. */
  container: Container;
  /** The slicer from which a file must be imported, for its start code. */
  needsFileFrom?: string | null;
}

/**
 * The printers with every word of `query` in one of their names, by their labels. Without a query,
 * all of them.
 */
export function listPrinters(query?: string): PrinterInfo[];

/** One printer of that list. */
export function describePrinter(machine: Machine): PrinterInfo;
