#include <socle/problems/components/shell/fe/sampling.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::shell {
namespace {

/// The sample with these barycentric coordinates, on a cell that is stretched to fit its arcs.
Sample sample_at(const Cell& cell, const CellField& field, const Vec3& shares, double rigidity) {
  Vec2 at = Vec2::Zero();
  for (int s = 0; s < 3; ++s) {
    const Edge& side = cell.side(s);
    at += shares[s] * side.from;
    const double both = shares[s] + shares[(s + 1) % 3];
    if (!side.is_arc() || both == 0) continue;
    const double t = shares[(s + 1) % 3] / both;
    at += both * both * (side.point(t) - side.from - t * (side.to - side.from));
  }
  int opposite = 0;
  shares.minCoeff(&opposite);
  return {at, field.at(at, 3, (opposite + 1) % 3), rigidity};
}

void add_lattice(int first, int parts, std::vector<int>& connectivity) {
  for (int row = 0; row < parts; ++row) {
    const int above = first + parts - row + 1;
    for (int i = 0; i < parts - row; ++i) {
      connectivity.insert(connectivity.end(), {first + i, first + i + 1, above + i});
      if (i > 0) connectivity.insert(connectivity.end(), {first + i, above + i, above + i - 1});
    }
    first = above;
  }
}

/// For each vertex, whether the edge of a footprint or a load ends or turns there. Those have no tags.
std::vector<bool> load_corners(const TriangleMesh& mesh) {
  std::vector<Vec2> sums(mesh.vertices.size(), Vec2::Zero());
  for (const auto& [ends, curve] : mesh.on_curves) {
    if (!curve.tags.empty()) continue;
    const Edge side{mesh.vertices[ends.first], mesh.vertices[ends.second], curve.bulge};
    sums[ends.first] += side.tangent(0);
    sums[ends.second] -= side.tangent(1);
  }
  std::vector<bool> corners;
  corners.reserve(sums.size());
  for (const Vec2& sum : sums) corners.push_back(sum.norm() > 0.5);
  return corners;
}

/// It keeps the polynomials of the cells that it has been asked for.
class DeflectionField {
 public:
  DeflectionField(const Space& space, const Vector& x) : space_(space), x_(x), cells_(space.mesh().size()) {}

  [[nodiscard]] Sample at(const field::Spot& spot) {
    const int cell = last_ = space_.cell_at(spot.beside, last_);
    const CellField& field = field_in(cell);
    Jet jet = field.at(spot.at, 3, field.flexible.map().piece_at(spot.beside));
    // The third derivatives of a curved cell can be far off in its corners, while the means there of all cells are not.
    if (space_.is_curved(cell)) {
      const Vec2 place = field.flexible.map().to_reference(spot.at);
      const auto [a, b, c] = space_.mesh().cells[cell];
      jet.tail<4>() =
          (1 - place.sum()) * third_at(a, cell) + place.x() * third_at(b, cell) + place.y() * third_at(c, cell);
    }
    return {{}, jet, space_.rigidity(cell), cell};
  }

 private:
  [[nodiscard]] const CellField& field_in(int cell) {
    std::optional<CellField>& field = cells_[cell];
    if (!field) field = space_.cell(cell).field(x_);
    return *field;
  }

  /// The median over the pieces at a vertex that are as stiff as this cell.
  [[nodiscard]] Eigen::Vector4d third_at(int vertex, int cell) {
    const auto [entry, is_new] = thirds_.try_emplace({vertex, space_.rigidity(cell)});
    if (!is_new) return entry->second;
    const Vec2& at = space_.mesh().vertices[vertex];
    std::vector<Eigen::Vector4d> all;
    for (const Spot& spot : space_.spots_at(at))
      if (space_.rigidity(spot.cell) == space_.rigidity(cell))
        all.emplace_back(field_in(spot.cell).at(at, 3, spot.piece).tail<4>());
    if (all.empty()) all.emplace_back(field_in(cell).flexible.at(at).tail<4>());
    for (int i = 0; i < 4; ++i) {
      std::ranges::sort(all, {}, [i](const Eigen::Vector4d& one) { return one[i]; });
      entry->second[i] = (all[all.size() / 2][i] + all[(all.size() - 1) / 2][i]) / 2;
    }
    return entry->second;
  }

  const Space& space_;
  const Vector& x_;
  std::vector<std::optional<CellField>> cells_;
  std::map<std::pair<int, double>, Eigen::Vector4d> thirds_;
  int last_ = 0;
};

}  // namespace

std::vector<Sample> sample_cells(const Space& space, const Vector& x) {
  std::vector<Sample> samples;
  // The cells are sorted by place, so that some of a large mesh are spread evenly over it.
  const int stride = 1 + space.mesh().size() / 5000;
  for (int index = space.even_share().begin; index < space.even_share().end; ++index) {
    if (index % stride != 0) continue;
    const Cell cell = space.cell(index);
    const CellField field = cell.field(x);
    for (int s = 0; s < 3; ++s)
      for (const Vec3& shares : {Vec3(Vec3::Unit(s)), Vec3((Vec3::Ones() - Vec3::Unit(s)) / 2)})
        samples.emplace_back(sample_at(cell, field, shares, space.rigidity(index))).cell = index;
  }
  return samples;
}

std::function<Sample(const field::Spot&)> deflection_field(const Space& space, const Vector& x) {
  return [of = std::make_shared<DeflectionField>(space, x)](const field::Spot& spot) { return of->at(spot); };
}

std::vector<field::Seed> seeds_of(const Triangles& triangles, bool with_twins) {
  const TriangleMesh& mesh = triangles.mesh();
  std::vector<field::Seed> seeds;
  std::vector<int> first_ends(mesh.size());
  const std::vector<bool> is_load_corner = with_twins ? load_corners(mesh) : std::vector<bool>();
  for (int cell = 0; cell < mesh.size(); ++cell) {
    const Vec2 centroid = mesh.centroid(cell);
    const double spacing = mesh.diameter(cell) / 2;
    const auto add = [&](const Vec2& at, const Vec2& inner) {
      seeds.push_back({{at, at + 1e-4 * (inner - at)}, spacing});
      return &seeds.back();
    };
    seeds.push_back({{centroid}, spacing});
    std::array<bool, 3> is_on_line{};
    for (int s = 0; s < 3; ++s) {
      is_on_line[s] = triangles.neighbour(cell, s) < 0 || mesh.on_curves.contains(mesh.ends(cell, s));
      if (is_on_line[s]) add(mesh.side(cell, s).point(0.5), centroid);
    }
    first_ends[cell] = static_cast<int>(seeds.size());
    for (int s = 0; s < 3 && with_twins; ++s) {
      const Edge side = triangles.side(cell, s);
      add(side.from, (side.from + side.length() * side.tangent(0) + centroid) / 2)->is_at_load_corner =
          is_load_corner[mesh.cells[cell][s]];
      add(side.to, (side.to - side.length() * side.tangent(1) + centroid) / 2)->is_at_load_corner =
          is_load_corner[mesh.cells[cell][(s + 1) % 3]];
      const int other = triangles.neighbour(cell, s);
      if (other < 0 || other > cell || (is_on_line[s] && !mesh.on_curves.at(mesh.ends(cell, s)).tags.empty())) continue;
      for (int k = 0; k < 6; ++k) {
        if (triangles.neighbour(other, k / 2) != cell) continue;
        const int own = static_cast<int>(seeds.size()) - 1 - k % 2;
        const int twin = first_ends[other] + k;
        seeds[own].twin = twin;
        seeds[twin].twin = own;
        seeds[own].is_at_load = seeds[twin].is_at_load = is_on_line[s];
      }
    }
  }
  return seeds;
}

Shell::Sheet divide_cells(const Plan& plan, const Space& space, const Vector& x) {
  Shell::Sheet sheet;
  const double visible = plan.region.bounds().diagonal() / 150;
  for (int index = space.even_share().begin; index < space.even_share().end; ++index) {
    const Cell cell = space.cell(index);
    const CellField field = cell.field(x);
    const int parts = std::clamp(static_cast<int>(std::ceil(space.mesh().diameter(index) / visible)), 2, 5);
    add_lattice(static_cast<int>(sheet.points.size()), parts, sheet.connectivity);
    for (int row = 0; row <= parts; ++row)
      for (int i = 0; i + row <= parts; ++i)
        sheet.points.emplace_back(sample_at(cell, field, Vec3(parts - row - i, i, row) / parts, space.rigidity(index)))
            .cell = index;
  }
  return sheet;
}

}  // namespace socle::shell
