// A dot just above each retraction and unretraction.

uniform vec3 retractColour;
uniform vec3 unretractColour;
uniform float dotSize;
out vec3 colour;

void main() {
  Move move = thisMove();
  colour = move.kind == RETRACT ? retractColour : unretractColour;
  gl_PointSize = dotSize;
  bool isShown = move.inRange && (move.kind == RETRACT || move.kind == UNRETRACT);
  gl_Position = isShown ? project(move.to + vec3(0.0, 0.0, 0.15)) : NOWHERE;
}
