uniform vec3 retractColour;
uniform vec3 unretractColour;
uniform float dotSize;
out vec3 colour;

void main() {
  Move move = thisMove();
  colour = move.kind == RETRACT ? retractColour : unretractColour;
  gl_PointSize = dotSize;
  gl_Position = move.inRange && (move.kind == RETRACT || move.kind == UNRETRACT) ? project(move.to + vec3(0.0, 0.0, 0.15)) : NOWHERE;
}
