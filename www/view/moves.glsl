// Reads moves from the textures. One instance draws BATCH moves, and `position.z` says which of them a vertex is for.

uniform highp sampler2D places;
uniform highp usampler2D traits;
uniform int firstMove;
uniform int endMove;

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

Move thisMove() {
  int wanted = firstMove + gl_InstanceID * BATCH + int(position.z);
  int index = max(min(wanted, endMove - 1), 0);
  vec4 place = texelFetch(places, texel(index), 0);
  uvec4 trait = texelFetch(traits, texel(index), 0);
  vec3 from = texelFetch(places, texel(max(index - 1, 0)), 0).xyz;
  return Move(from, place.xyz, place.w, float(trait.x) / 1000.0, trait.y, trait.z, int(trait.w), wanted < endMove);
}

vec4 project(vec3 point) {
  return projectionMatrix * viewMatrix * vec4(point, 1.0);
}
