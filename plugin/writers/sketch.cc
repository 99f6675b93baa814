#include <socle/plugin/writers/sketch.h>
#include <socle/problems/model/bodies.h>

#include <socle/problems/model/shells.h>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace socle {
namespace {

/// One component of a field of a piece.
struct Scalar {
  std::string name;
  const Piece::Field* field;
  int component = 0;

  [[nodiscard]] double operator[](std::size_t point) const {
    return field->values[point * field->components + component];
  }
};

std::vector<Scalar> scalars_of(const Piece& piece) {
  std::vector<Scalar> scalars;
  for (const auto& [name, field] : piece.fields) {
    if (field.components == 1 && name != "body" && !name.ends_with("_by")) scalars.push_back({name, &field});
    for (int axis = 0; axis < 3 && name == "displacement"; ++axis)
      scalars.push_back({std::string(model::dof_names[axis]), &field, axis});
  }
  return scalars;
}

template <class Number>
std::vector<Number> gathered(const std::vector<Number>& own, MPI_Datatype type, const Communicator& communicator) {
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(communicator.size());
  MPI_Gather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, 0, communicator.handle());
  std::vector<int> starts(communicator.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::vector<Number> all(starts.back() + counts.back());
  MPI_Gatherv(own.data(), count, type, all.data(), counts.data(), starts.data(), type, 0, communicator.handle());
  return all;
}

Piece gathered(const Piece& own, const Communicator& communicator) {
  if (communicator.size() == 1) return own;
  const int count = static_cast<int>(own.points.size());
  int first = 0;
  MPI_Scan(&count, &first, 1, MPI_INT, MPI_SUM, communicator.handle());
  std::vector<int> connectivity = own.connectivity;
  for (int& point : connectivity) point += first - count;
  Piece all{own.cell, {}, gathered(connectivity, MPI_INT, communicator)};
  std::vector<double> coordinates;
  for (const Vec3& point : own.points) coordinates.insert(coordinates.end(), point.data(), point.data() + 3);
  coordinates = gathered(coordinates, MPI_DOUBLE, communicator);
  for (std::size_t i = 0; i < coordinates.size(); i += 3)
    all.points.emplace_back(coordinates[i], coordinates[i + 1], coordinates[i + 2]);
  for (const auto& [name, field] : own.fields)
    all.fields[name] = {field.components, gathered(field.values, MPI_DOUBLE, communicator)};
  return all;
}

/// For each of `slots` bodies; with one slot, over all.
std::vector<Peaks> peaks_of(const Piece& piece, const Scalar& scalar, std::size_t slots,
                            const Communicator& communicator) {
  const std::vector<double>& bodies = piece.fields.at("body").values;
  std::vector<double> best(2 * slots, -model::rigid);
  std::vector<std::size_t> points(2 * slots);
  for (std::size_t point = 0; point < piece.points.size(); ++point) {
    const std::size_t slot = slots == 1 ? 0 : 2 * static_cast<std::size_t>(bodies[point]);
    for (const std::size_t side : {0, 1})
      if (const double value = (side == 0 ? -1 : 1) * scalar[point];
          std::isfinite(value) && value > best[slot + side]) {
        best[slot + side] = value;
        points[slot + side] = point;
      }
  }
  std::vector<double> overall = best;
  communicator.max(overall);
  std::vector<double> holder(best.size());
  for (std::size_t i = 0; i < best.size(); ++i)
    holder[i] = std::isfinite(best[i]) && best[i] == overall[i] ? communicator.size() - communicator.rank() : 0;
  communicator.max(holder);
  const auto by = piece.fields.find(scalar.name + "_by");
  constexpr std::size_t width = 6;
  std::vector<double> facts(width * best.size());
  for (std::size_t i = 0; i < best.size(); ++i) {
    if (holder[i] != communicator.size() - communicator.rank()) continue;
    const Vec3& at = piece.points[points[i]];
    std::ranges::copy(std::array{scalar[points[i]], at.x(), at.y(), at.z(), bodies[points[i]],
                                 by == piece.fields.end() ? 0 : by->second.values[points[i]]},
                      &facts[width * i]);
  }
  communicator.sum(facts);
  std::vector<Peaks> peaks(slots);
  for (std::size_t i = 0; i < best.size(); ++i) {
    const double* fact = &facts[width * i];
    Peaks::Peak& peak = i % 2 == 0 ? peaks[i / 2].low : peaks[i / 2].high;
    peak = {fact[0], Vec3(fact[1], fact[2], fact[3]), static_cast<int>(fact[4]), static_cast<int>(fact[5])};
  }
  return peaks;
}

/// A node in a triangle of a piece.
struct Hit {
  const int* corners = nullptr;
  std::array<double, 3> shares{};
};

/// A triangle of a piece, with its corners in the plane of its body.
struct FlatTriangle {
  const int* corners;
  std::array<Vec2, 3> at;
};

/// For each body. A triangle of a folded wall lies on one piece of its plan, which settles the s of a corner on a fold.
std::vector<std::vector<FlatTriangle>> flat_triangles(const model::Model& model, const Piece& piece,
                                                      model::BodyKind kind, std::size_t count) {
  std::vector<std::vector<model::PlanPiece>> plans(count);
  for (std::size_t i = 0; i < count && kind == model::BodyKind::wall; ++i)
    plans[i] = model::plan_pieces(model.walls[i]);
  std::vector<std::vector<FlatTriangle>> triangles(count);
  const std::vector<double>& bodies = piece.fields.at("body").values;
  for (std::size_t i = 0; i < piece.connectivity.size(); i += 3) {
    const int* corners = &piece.connectivity[i];
    const int body = static_cast<int>(bodies[corners[0]]);
    const Vec3 middle = (piece.points[corners[0]] + piece.points[corners[1]] + piece.points[corners[2]]) / 3;
    const auto on = std::ranges::min_element(plans[body], {}, [&](const auto& one) { return one.distance(middle); });
    FlatTriangle& triangle = triangles[body].emplace_back(FlatTriangle{corners});
    for (int k = 0; k < 3; ++k)
      triangle.at[k] = on == plans[body].end() ? model::to_plane({kind, body}, piece.points[corners[k]])
                                               : on->frame.in_plane(piece.points[corners[k]]);
  }
  return triangles;
}

void add_hits(const FlatTriangle& triangle, const Grid& grid, std::vector<Hit>& hits) {
  std::array<double, 3> x{};
  std::array<double, 3> y{};
  for (int k = 0; k < 3; ++k) {
    const Vec2& at = triangle.at[k];
    x[k] = (at.x() - grid.box.low.x()) / (grid.box.high.x() - grid.box.low.x()) * (grid.nx - 1);
    y[k] = (at.y() - grid.box.low.y()) / (grid.box.high.y() - grid.box.low.y()) * (grid.ny - 1);
  }
  const double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
  const auto first = [](const auto& all) {
    return std::max(0, static_cast<int>(std::ceil(std::ranges::min(all) - 1e-6)));
  };
  const auto end = [](const auto& all, int count) {
    return std::min(count, static_cast<int>(std::ranges::max(all) + 1e-6) + 1);
  };
  for (int j = first(y); j < end(y, grid.ny) && area != 0; ++j)
    for (int i = first(x); i < end(x, grid.nx); ++i) {
      Hit hit{triangle.corners};
      for (int k = 0; k < 3; ++k)
        hit.shares[k] =
            ((x[(k + 1) % 3] - i) * (y[(k + 2) % 3] - j) - (x[(k + 2) % 3] - i) * (y[(k + 1) % 3] - j)) / area;
      if (std::ranges::min(hit.shares) > -1e-6) hits[j * grid.nx + i] = hit;
    }
}

/// For each node, the nearest that is inside, by a search outward from all of those.
std::vector<int> nearest_inside(const Grid& grid) {
  std::vector<int> nearest(grid.is_inside.size(), -1);
  std::vector<int> queue;
  for (int node = 0; node < std::ssize(nearest); ++node)
    if (grid.is_inside[node]) queue.push_back(nearest[node] = node);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int node = queue[next];
    const int i = node % grid.nx;
    for (const int other : {i > 0 ? node - 1 : node, i + 1 < grid.nx ? node + 1 : node, node - grid.nx, node + grid.nx})
      if (other >= 0 && other < std::ssize(nearest) && nearest[other] < 0) {
        nearest[other] = nearest[node];
        queue.push_back(other);
      }
  }
  return nearest;
}

void sample(const Piece& piece, const std::vector<FlatTriangle>& triangles, double nodes,
            const Communicator& communicator, Grid& grid) {
  std::array<double, 4> reach{-model::rigid, -model::rigid, -model::rigid, -model::rigid};
  for (const FlatTriangle& triangle : triangles)
    for (const Vec2& at : triangle.at)
      reach = {std::max(reach[0], -at.x()), std::max(reach[1], -at.y()), std::max(reach[2], at.x()),
               std::max(reach[3], at.y())};
  communicator.max(reach);
  const double aspect = (reach[0] + reach[2]) / (reach[1] + reach[3]);
  if (!std::isfinite(aspect) || aspect <= 0) return;
  grid.box = {{-reach[0], -reach[1]}, {reach[2], reach[3]}};
  grid.nx = static_cast<int>(std::clamp(std::sqrt(nodes * aspect), 8.0, 400.0));
  grid.ny = static_cast<int>(std::clamp(grid.nx / aspect, 8.0, 300.0));
  std::vector<Hit> hits(grid.nx * grid.ny);
  for (const FlatTriangle& triangle : triangles) add_hits(triangle, grid, hits);

  std::vector<double> counts(hits.size());
  std::ranges::transform(hits, counts.begin(), [](const Hit& hit) { return hit.corners != nullptr ? 1 : 0; });
  communicator.sum(counts);
  for (const double count : counts) grid.is_inside.push_back(count > 0);
  const std::vector<int> nearest = nearest_inside(grid);
  if (nearest.front() < 0) return;
  for (std::size_t node = 0; node < hits.size(); ++node)
    for (double& share : hits[node].shares) share /= std::max(counts[node], 1.0);
  std::vector<double> sums(hits.size());
  for (const Scalar& scalar : scalars_of(piece)) {
    const double low = grid.peaks.at(scalar.name).low.value;
    const double high = grid.peaks.at(scalar.name).high.value;
    const auto bounded = [&](int point) {
      const double value = scalar[point];
      return std::isnan(value) ? 0 : std::min(std::max(value, low), high);
    };
    std::ranges::transform(hits, sums.begin(), [&bounded](const Hit& hit) {
      const auto& [corners, shares] = hit;
      if (corners == nullptr) return 0.0;
      return shares[0] * bounded(corners[0]) + shares[1] * bounded(corners[1]) + shares[2] * bounded(corners[2]);
    });
    communicator.sum(sums);
    std::vector<double>& values = grid.fields[scalar.name];
    values.resize(nearest.size());
    std::ranges::transform(nearest, values.begin(), [&sums](int node) { return sums[node]; });
  }
}

/// In units of the spacing of the nodes.
std::array<double, 2> position_in(const Grid& grid, const Vec2& point) {
  const auto along = [&](int axis, int count) {
    return std::clamp((point[axis] - grid.box.low[axis]) / (grid.box.high[axis] - grid.box.low[axis]), 0.0, 1.0) *
           (count - 1);
  };
  return {along(0, grid.nx), along(1, grid.ny)};
}

}  // namespace

Vec2 Grid::node(double i, double j) const {
  return {std::lerp(box.low.x(), box.high.x(), i / (nx - 1)), std::lerp(box.low.y(), box.high.y(), j / (ny - 1))};
}

double Grid::at(const std::string& field, const Vec2& point) const {
  const auto [x, y] = position_in(*this, point);
  const int i = std::min(static_cast<int>(x), nx - 2);
  const int j = std::min(static_cast<int>(y), ny - 2);
  const double* values = &fields.at(field)[j * nx + i];
  return std::lerp(std::lerp(values[0], values[1], x - i), std::lerp(values[nx], values[nx + 1], x - i), y - j);
}

bool Grid::covers(const Vec2& point) const {
  const auto [x, y] = position_in(*this, point);
  return is_inside[std::lround(y) * nx + std::lround(x)];
}

std::optional<Peaks> Sketch::peaks(model::BodyKind kind, const std::string& field) const {
  std::optional<Peaks> all;
  const auto include = [&](const std::map<std::string, Peaks>& peaks) {
    const auto found = peaks.find(field);
    if (found == peaks.end()) return;
    if (!all) all = found->second;
    if (found->second.low.value < all->low.value) all->low = found->second.low;
    if (found->second.high.value > all->high.value) all->high = found->second.high;
  };
  if (kind == model::BodyKind::member) include(member_peaks);
  for (const Grid& grid : grids)
    if (grid.body.kind == kind) include(grid.peaks);
  return all;
}

Sketch sketch_of(const model::Model& model, const Picture& picture, bool with_nodes, const Communicator& communicator) {
  using enum model::BodyKind;
  Sketch sketch;
  if (const auto members = picture.find("members"); members != picture.end()) {
    sketch.members = gathered(members->second, communicator);
    for (const Scalar& scalar : scalars_of(members->second))
      sketch.member_peaks[scalar.name] = peaks_of(members->second, scalar, 1, communicator).front();
  }
  if (const auto piles = picture.find("piles"); piles != picture.end())
    sketch.piles = gathered(piles->second, communicator);

  const auto add_grids = [&](const char* name, model::BodyKind kind, std::size_t count) {
    const auto piece = picture.find(name);
    if (piece == picture.end()) return;
    const double nodes = std::clamp(1.5e5 / (1 + count), 100.0, 1.6e4);
    const auto triangles =
        with_nodes ? flat_triangles(model, piece->second, kind, count) : std::vector<std::vector<FlatTriangle>>();
    std::vector<Grid> grids(count);
    for (const Scalar& scalar : scalars_of(piece->second))
      for (int i = 0; const Peaks& peaks : peaks_of(piece->second, scalar, count, communicator))
        grids[i++].peaks[scalar.name] = peaks;
    for (int i = 0; Grid & grid : grids) {
      grid.body = {kind, i++};
      if (with_nodes) sample(piece->second, triangles[grid.body.index], nodes, communicator, grid);
      if (!with_nodes || !grid.fields.empty()) sketch.grids.push_back(std::move(grid));
    }
  };
  add_grids("slabs", slab, model.slabs.size());
  add_grids("walls", wall, model.walls.size());
  add_grids("soil", soil, model.soils.size());
  return sketch;
}

}  // namespace socle
