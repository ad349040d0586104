// A bead as one flat strip that faces the viewer, shaded as if it were round. `corner.x` says which
// of its edges.
in vec3 corner;
out vec3 colour;
out vec3 facing;

void main() {
  Move move = thisMove();
  if (!isShownBead(move)) {
    gl_Position = NOWHERE;
    return;
  }
  vec3 along = headingOf(move);
  vec3 point = mix(move.from, move.to, position.x) - vec3(0.0, 0.0, move.height / 2.0);
  mat3 toView = mat3(viewMatrix) * surfaceAt(point);
  vec3 toEye = transpose(toView)[2];
  vec3 side = normalize(cross(along, toEye) + vec3(0.0, 0.0, 1e-6));
  // As far as the bead reaches to that side, and a little more, because perspective turns it.
  float reach = 0.6 * length(vec2(length(side.xy) * move.width, side.z * move.height));
  point += side * corner.x * reach + along * (position.x - 0.5) * move.width / 2.0;

  facing = toView * (side * corner.x + cross(side, along));
  colour = colourOf(move);
  gl_Position = project(point);
}
