// A thin line for each travel.

uniform vec3 travelColour;
out vec3 colour;

void main() {
  Move move = thisMove();
  colour = travelColour;
  bool isShown = move.inRange && move.kind == TRAVEL;
  gl_Position = isShown ? project(mix(move.from, move.to, position.x)) : NOWHERE;
}
