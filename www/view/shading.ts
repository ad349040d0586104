// The fragment shaders that the views share, and colours as numbers for them. Colours are sRGB
// throughout, so the legend's swatches match what is drawn.

/** A key light over the viewer's left shoulder, a weak fill from the right, and a highlight. */
export const LIGHT = `
vec4 lit(vec3 colour, vec3 normal) {
  float key = max(dot(normal, normalize(vec3(-0.35, 0.65, 0.68))), 0.0);
  float fill = max(dot(normal, normalize(vec3(0.75, -0.1, 0.65))), 0.0);
  return vec4(colour * (0.36 + 0.58 * key + 0.22 * fill) + 0.1 * pow(key, 24.0), 1.0);
}`;

/** Lit by a normal that is blended across each triangle. */
export const SMOOTH = `${LIGHT}
in vec3 colour;
in vec3 facing;
void main() { gl_FragColor = lit(colour, normalize(facing)); }`;

/** For lines. */
export const UNLIT = `
in vec3 colour;
void main() { gl_FragColor = vec4(colour, 1.0); }`;

/** For points, which would otherwise be square. */
export const DOT = `
in vec3 colour;
void main() {
  if (length(gl_PointCoord - 0.5) > 0.5) discard;
  gl_FragColor = vec4(colour, 1.0);
}`;

/** The channels of "#rrggbb", from 0 to 1. */
export function rgb(hex: string): [number, number, number] {
  const channel = (at: number): number => Number.parseInt(hex.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5)];
}

/** The colour at a place from 0 to 1 along evenly spaced stops. */
export function blend(stops: string[], place: number): number[] {
  const scaled = Math.min(Math.max(place, 0), 1) * (stops.length - 1);
  const below = rgb(stops[Math.floor(scaled)] as string);
  const above = rgb(stops[Math.ceil(scaled)] as string);
  return below.map((value, channel) => value + ((above[channel] as number) - value) * (scaled % 1));
}
