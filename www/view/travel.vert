uniform vec3 travelColour;
out vec3 colour;

void main() {
  Move move = thisMove();
  colour = travelColour;
  gl_Position = move.inRange && move.kind == TRAVEL ? project(mix(move.from, move.to, position.x)) : NOWHERE;
}
