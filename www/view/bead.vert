// A bead as a tube of its own width and height, hanging below the path of the nozzle.
// `corner` is a point of the unit cross-section (across, up), then how far it juts beyond the
// bead's end.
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
  vec3 across = vec3(-along.y, along.x, 0.0);
  vec3 up = vec3(0.0, 0.0, 1.0);
  // The top and bottom are flat as far as the round sides, which are as wide as they are high.
  float side = move.width / 2.0 - abs(corner.y) * min(move.height, move.width) * 0.35;
  vec3 point = mix(move.from, move.to, position.x) + across * corner.x * side;
  point += along * corner.z * move.width / 2.0;
  point += up * (corner.y - 1.0) * move.height / 2.0;

  vec3 sideways = across * corner.x * (1.0 - 0.6 * abs(corner.y));
  facing = mat3(viewMatrix) * surfaceAt(point) * (sideways + up * corner.y + along * corner.z);
  colour = colourOf(move);
  gl_Position = project(point);
}
