#include <socle/meshes/contact_mesh.h>
#include <socle/meshes/gmsh_mesher.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace socle {
namespace {

/// An edge in parts of the size wanted.
std::vector<Edge> contact_parts(const Edge& edge, const SizeField& size) {
  const auto step_at = [&](double t) {
    const double step = size(edge.point(t)) / edge.length();
    return edge.is_arc() ? std::min(step, 0.5 / std::abs(edge.angle())) : step;
  };
  constexpr int substeps = 8;
  std::vector<double> fine{0};
  while (fine.back() < 1) fine.push_back(fine.back() + step_at(fine.back()) / substeps);
  const double total = std::ssize(fine) - 1 - (fine.back() - 1) / (fine.back() - fine[fine.size() - 2]);
  const int parts = std::max(edge.is_arc() ? 2 : 1, static_cast<int>(std::ceil(total / substeps - 0.1)));
  std::vector<Edge> divided;
  double start = 0;
  for (int i = 1; i <= parts; ++i) {
    const double place = total * i / parts;
    const auto below = static_cast<std::size_t>(place);
    const double end = i == parts ? 1 : std::lerp(fine[below], fine[below + 1], place - below);
    divided.push_back(edge.part(start, end));
    start = end;
  }
  return divided;
}

/// A side of the polygon, and the part of the boundary that it stands for.
struct Chord {
  Edge path;
  int next = 0;
  bool ends_smoothly = true;
};

std::vector<Chord> chords_of(const Region& region, const SiteSizes& size) {
  std::vector<Chord> chords;
  std::vector<int> starts;
  for (const Edge& global : region.edges) {
    starts.push_back(static_cast<int>(chords.size()));
    for (const Edge& part : contact_parts(size.local(global), size.local()))
      chords.push_back({part, static_cast<int>(chords.size()) + 1});
  }
  for (std::size_t edge = 0; edge < starts.size(); ++edge) {
    Chord& last = edge + 1 < starts.size() ? chords[starts[edge + 1] - 1] : chords.back();
    last.next =
        std::ranges::min(starts, {}, [&](int start) { return (chords[start].path.from - last.path.to).norm(); });
    last.ends_smoothly = last.path.tangent(1).dot(chords[last.next].path.tangent(0)) > 0.999;
  }
  return chords;
}

/// The end of each chord, moved off the arcs so that the polygon lies as much outside them as inside.
std::vector<Vec2> balanced_ends(const std::vector<Chord>& chords, double area) {
  std::vector<Vec2> ends;
  std::vector<Vec2> outward;
  for (const auto& [path, next, ends_smoothly] : chords) {
    // A chord cuts off curvature * length^3 / 12.
    const auto cut_off = [](const Edge& edge) { return edge.angle() * edge.length() * edge.length() / 12; };
    const Edge& following = chords[next].path;
    const double shift =
        ends_smoothly ? (cut_off(path) + cut_off(following)) / (path.length() + following.length()) : 0;
    outward.emplace_back(-std::abs(shift) * left_of(path.tangent(1)));
    ends.emplace_back(path.to - shift * left_of(path.tangent(1)));
  }
  for (int newton = 0; newton < 4; ++newton) {
    double excess = -2 * area;
    double slope = 0;
    for (std::size_t i = 0; i < chords.size(); ++i) {
      const int j = chords[i].next;
      excess += cross(ends[i], ends[j]);
      slope += cross(outward[i], ends[j]) + cross(ends[i], outward[j]);
    }
    for (std::size_t i = 0; slope > 1e-12 * area && i < chords.size(); ++i) ends[i] -= excess / slope * outward[i];
  }
  return ends;
}

/// For each vertex on the boundary, the next one, with the inside on the left.
std::map<int, int> boundary_successors(const TriangleMesh& mesh) {
  const std::map<TriangleMesh::Ends, int> counts = mesh.side_counts();
  std::map<int, int> next;
  for (int cell = 0; cell < mesh.size(); ++cell)
    for (int side = 0; side < 3; ++side)
      if (counts.at(mesh.ends(cell, side)) == 1) next[mesh.cells[cell][side]] = mesh.cells[cell][(side + 1) % 3];
  return next;
}

double twice_area(const Vec2& a, const Vec2& b, const Vec2& c) { return cross(Vec2(b - a), Vec2(c - a)); }

/// Along the mitre, so that a strip is about as wide on both sides of a corner.
std::vector<Vec2> wanted_insets(const TriangleMesh& mesh, const std::map<int, int>& next) {
  std::vector<Vec2> insets(mesh.vertices.size(), Vec2::Zero());
  for (const auto& [previous, vertex] : next) {
    const Vec2 before = mesh.vertices[vertex] - mesh.vertices[previous];
    const Vec2 after = mesh.vertices[next.at(vertex)] - mesh.vertices[vertex];
    const Vec2 mean = left_of(before.normalized() + after.normalized()) / 2;
    insets[vertex] = 0.33 * std::min(before.norm(), after.norm()) * mean.normalized() / std::max(mean.norm(), 0.6);
  }
  return insets;
}

/// Shortens the insets round each triangle that they would crush and each strip that they would fold.
bool ease_insets(const TriangleMesh& mesh, const std::map<int, int>& next, std::vector<Vec2>& insets) {
  const std::vector<Vec2>& old = mesh.vertices;
  const auto moved = [&](int vertex) { return Vec2(old[vertex] + insets[vertex]); };
  std::vector<bool> too_far(old.size());
  for (const auto& [a, b, c] : mesh.cells) {
    const double squeezed = twice_area(moved(a), moved(b), moved(c)) / twice_area(old[a], old[b], old[c]);
    if (squeezed < 0.2) too_far[a] = too_far[b] = too_far[c] = true;
  }
  for (const auto& [a, b] : next) {
    const Vec2 side = old[b] - old[a];
    const Vec2 moved_side = moved(b) - moved(a);
    const auto keeps_shape = [&](int end) { return cross(moved_side, insets[end]) > 0.3 * cross(side, insets[end]); };
    if (!keeps_shape(a) || !keeps_shape(b)) too_far[a] = too_far[b] = true;
  }
  for (std::size_t vertex = 0; vertex < old.size(); ++vertex)
    if (too_far[vertex]) insets[vertex] *= 0.8;
  return std::ranges::count(too_far, true) > 0;
}

}  // namespace

TriangleMesh SiteSizes::triangulate(const PlanarGraph& graph) const {
  TriangleMesh mesh = socle::triangulate(graph, 1, local_);
  mesh.on_curves.clear();
  for (Vec2& vertex : mesh.vertices) vertex += origin_;
  return mesh;
}

TriangleMesh triangles_around(const Box& box, const std::vector<Region>& regions, const SiteSizes& size) {
  const auto triangles_following = [&](const std::vector<Region>& followed) {
    PlanarGraph graph(1e-6 * box.diagonal());
    for (const Edge& edge : Shape::rectangle(box.center(), box.high - box.low).edges) graph.add(size.local(edge), 0);
    for (const Region& region : followed)
      for (const Edge& edge : region.edges) graph.add(size.local(edge), 1);
    return size.triangulate(graph);
  };
  TriangleMesh mesh;
  try {
    mesh = triangles_following(regions);
  } catch (const MeshError&) {
    return triangles_following({});  // regions that all but touch: the triangles run on under them
  }
  std::erase_if(mesh.cells, [&](const std::array<int, 3>& cell) {
    const Vec2 middle = (mesh.vertices[cell[0]] + mesh.vertices[cell[1]] + mesh.vertices[cell[2]]) / 3;
    return std::ranges::any_of(regions, [&](const Region& region) { return region.contains(middle, 0); });
  });
  return mesh;
}

TriangleMesh contact_triangles(const Region& region, const SiteSizes& size) {
  PlanarGraph graph(1e-7 * region.bounds().diagonal());
  const std::vector<Chord> chords = chords_of(region, size);
  const std::vector<Vec2> ends = balanced_ends(chords, region.area());
  for (std::size_t i = 0; i < chords.size(); ++i) graph.add(Edge{ends[i], ends[chords[i].next]}, 0);
  return size.triangulate(graph);
}

void add_edge_strips(TriangleMesh& mesh, int count, double ratio) {
  const std::map<int, int> next = boundary_successors(mesh);
  std::vector<Vec2> insets = wanted_insets(mesh, next);
  for (int attempt = 0; ease_insets(mesh, next, insets); ++attempt)
    if (attempt == 200) throw MeshError("there is no room for strips along its edge");

  // Row 0 of a vertex is the vertex itself, and row `count` lies on the edge.
  std::map<int, std::vector<int>> rows;
  for (const auto& [vertex, following] : next) {
    const Vec2 on_edge = mesh.vertices[vertex];
    mesh.vertices[vertex] += insets[vertex];
    rows[vertex] = {vertex};
    for (int row = 1; row <= count; ++row) {
      rows[vertex].push_back(static_cast<int>(mesh.vertices.size()));
      mesh.vertices.emplace_back(on_edge + (row < count ? std::pow(ratio, row) : 0) * insets[vertex]);
    }
  }
  for (const auto& [from, to] : next)
    for (int row = 0; row < count; ++row) {
      std::array quad{rows[from][row + 1], rows[to][row + 1], rows[to][row], rows[from][row]};
      const auto diagonal = [&](int i) { return (mesh.vertices[quad[i]] - mesh.vertices[quad[i + 2]]).norm(); };
      if (diagonal(1) < (1 - 1e-6) * diagonal(0)) std::rotate(quad.begin(), quad.begin() + 1, quad.end());
      mesh.cells.push_back({quad[0], quad[1], quad[2]});
      mesh.cells.push_back({quad[0], quad[2], quad[3]});
    }
}

std::vector<soil::Cell> continuous_cells(const TriangleMesh& mesh, int first) {
  std::map<TriangleMesh::Ends, int> numbers;  // a vertex is a side with equal ends
  const auto number = [&](int a, int b) {
    return numbers.emplace(std::minmax(a, b), first + static_cast<int>(numbers.size())).first->second;
  };
  std::vector<soil::Cell> cells;
  cells.reserve(mesh.size());
  for (int cell = 0; cell < mesh.size(); ++cell) {
    const auto [a, b, c] = mesh.cells[cell];
    cells.push_back(
        {mesh.corners(cell), {number(a, a), number(b, b), number(c, c), number(b, c), number(c, a), number(a, b)}});
  }
  return cells;
}

}  // namespace socle
