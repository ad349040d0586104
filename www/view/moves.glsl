// Reads moves from the textures. One instance draws BATCH moves, and `position.z` says which of
// them a vertex is for.

uniform highp sampler2D ends;
uniform highp usampler2D details;
uniform sampler2D palette;
uniform uint hiddenRoles;
uniform int firstMove;
uniform int endMove;
// Of the mandrel, or zero for a flat bed.
uniform float diameter;
uniform bool unrolled;
uniform bool cutAway;

const float PI = 3.14159265;

struct Move {
  vec3 from;
  vec3 to;
  float width;
  float height;
  uint role;
  uint kind;
  int colour;
  bool inRange;
};

// Outside the view, and the same for every vertex, so that nothing is drawn.
const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

ivec2 texel(int index) {
  return ivec2(index % ROW, index / ROW);
}

// On a mandrel, moves are handed out at their true size, with X measured from halfway round, and
// bent by `project`.
float stretch = 1.0;

// The move that this vertex is for. It starts where the one before it ends.
Move thisMove() {
  int wanted = firstMove + gl_InstanceID * BATCH + int(position.z);
  int index = max(min(wanted, endMove - 1), 0);
  vec4 end = texelFetch(ends, texel(index), 0);
  uvec4 detail = texelFetch(details, texel(index), 0);
  vec3 from = texelFetch(ends, texel(max(index - 1, 0)), 0).xyz;
  float height = float(detail.x) / 1000.0;
  bool inRange = wanted < endMove;
  Move move = Move(from, end.xyz, end.w, height, detail.y, detail.z, int(detail.w), inRange);
  if (diameter > 0.0) {
    // Take away whole turns, and widen the move to the girth of its layer.
    float turns = (move.from.x + move.to.x) / (2.0 * PI * diameter);
    float middle = (floor(turns) + 0.5) * PI * diameter;
    stretch = 1.0 + 2.0 * max(move.to.z - move.height, 0.0) / diameter;
    move.from.x = (move.from.x - middle) * stretch;
    move.to.x = (move.to.x - middle) * stretch;
    move.inRange = move.inRange && !(cutAway && fract(turns) < 0.25);
  }
  return move;
}

bool isShownBead(Move move) {
  return move.inRange && move.kind == BEAD && (hiddenRoles >> move.role & 1u) == 0u;
}

// The direction of a move, seen from above. The small term keeps a move of no length finite.
vec3 headingOf(Move move) {
  return normalize(vec3(move.to.xy - move.from.xy, 0.0) + vec3(1e-7, 0.0, 0.0));
}

vec3 colourOf(Move move) {
  return texelFetch(palette, ivec2(move.colour, 0), 0).rgb;
}

// The axes of the surface at a point.
mat3 surfaceAt(vec3 point) {
  if (diameter == 0.0 || unrolled) return mat3(1.0);
  float angle = PI + 2.0 * point.x / (stretch * diameter);
  return mat3(cos(angle), 0.0, -sin(angle), 0.0, 1.0, 0.0, sin(angle), 0.0, cos(angle));
}

// From the toolpath's coordinates to the screen, by way of the mandrel if there is one.
vec4 project(vec3 point) {
  vec3 axis = vec3(0.0, point.y, -diameter / 2.0);
  bool isFlat = diameter == 0.0 || unrolled;
  vec3 placed = isFlat ? point : axis + surfaceAt(point)[2] * (diameter / 2.0 + point.z);
  return projectionMatrix * viewMatrix * vec4(placed, 1.0);
}
