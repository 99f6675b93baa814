#include <deal.II/base/mpi.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/grid/manifold.h>
#include <socle/elements/plate/fe_hct.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <set>
#include <stdexcept>

namespace socle::plate {
namespace {

using DofIndex = dealii::types::global_dof_index;
using ActiveCell = dealii::DoFHandler<2>::active_cell_iterator;
using Supports = std::map<dealii::types::boundary_id, EdgeSupport>;

/// One mesh edge between two corners that turn by less than this is a facet of a curve, not the side of a polygon.
constexpr double facet_angle = std::numbers::pi / 7;

/// What the supported edges that meet at a vertex ask of it.
struct HeldVertex {
  bool value = false;
  std::vector<Vec2> slopes;  ///< unit vectors along which the slope is zero

  /// The widest angle between the lines of those vectors.
  [[nodiscard]] double turn() const {
    double widest = 0;
    for (const Vec2& slope : slopes)
      widest = std::max(widest, std::atan2(std::abs(cross(slopes[0], slope)), std::abs(slopes[0].dot(slope))));
    return widest;
  }

  /// Their one direction, or none at a corner, where the whole gradient is zero.
  [[nodiscard]] std::optional<Vec2> direction(double corner_angle) const {
    if (turn() > corner_angle) return std::nullopt;
    Vec2 sum = Vec2::Zero();
    for (const Vec2& slope : slopes) sum += std::copysign(1.0, slopes[0].dot(slope)) * slope;
    return sum.normalized();
  }
};

/// The unit tangent of an edge's manifold, either way round, at its first or second corner.
Vec2 manifold_tangent(const ActiveCell& cell, unsigned edge, unsigned end) {
  const dealii::Tensor<1, 2> tangent = cell->face(edge)->get_manifold().get_tangent_vector(
      cell->vertex((edge + end) % 3), cell->vertex((edge + 1 - end) % 3));
  return Vec2(tangent[0], tangent[1]).normalized();
}

class EdgeHolder {
 public:
  EdgeHolder(const dealii::DoFHandler<2>& dofs, const Supports& supports, const EdgeOptions& options)
      : supports_(supports), hct_(dofs.get_fe(), options.component), corner_angle_(options.corner_angle) {
    // Ghost cells count here: they may bring the other edge of a corner.
    std::set<dealii::types::boundary_id> found;
    for (const ActiveCell& cell : dofs.active_cell_iterators())
      for (unsigned edge = 0; edge < 3 && !cell->is_artificial(); ++edge)
        if (const auto support = support_of(cell, edge)) {
          found.insert(cell->face(edge)->boundary_id());
          note_ends(cell, edge, *support);
        }
    for (const auto& [id, support] : supports)
      if (dealii::Utilities::MPI::max(found.contains(id) ? 1 : 0, compat::communicator(dofs.get_triangulation())) == 0)
        throw std::invalid_argument("no edge has the boundary id " + std::to_string(id));
    for (const ActiveCell& cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned()) hold(cell);
  }

  void add_to(dealii::AffineConstraints<double>& constraints) const {
    const auto is_tied = [&](DofIndex dof) {
      return constraints.is_constrained(dof) &&
             (constraints.is_inhomogeneously_constrained(dof) || !constraints.get_constraint_entries(dof)->empty());
    };
    for (const auto& [dof, entries] : lines_)
      if (is_tied(dof) || (constraints.is_constrained(dof) && !entries.empty()) ||
          std::any_of(entries.begin(), entries.end(), [&](const auto& entry) { return is_tied(entry.first); }))
        throw std::invalid_argument("dof " + std::to_string(dof) +
                                    " of a supported edge is already constrained: give all edges in one call");
    for (const auto& [dof, entries] : lines_)
      if (!constraints.is_constrained(dof)) compat::add_constraint(constraints, dof, entries);
  }

 private:
  [[nodiscard]] std::optional<EdgeSupport> support_of(const ActiveCell& cell, unsigned edge) const {
    const auto found = cell->at_boundary(edge) ? supports_.find(cell->face(edge)->boundary_id()) : supports_.end();
    return found == supports_.end() ? std::nullopt : std::optional(found->second);
  }

  void note_ends(const ActiveCell& cell, unsigned edge, EdgeSupport support) {
    for (unsigned end = 0; end < 2; ++end) {
      HeldVertex& vertex = vertices_[cell->vertex_index((edge + end) % 3)];
      const Vec2 tangent = manifold_tangent(cell, edge, end);
      if (support != EdgeSupport::symmetry) {
        vertex.value = true;
        vertex.slopes.push_back(tangent);
      }
      if (support != EdgeSupport::hinged) vertex.slopes.push_back(left_of(tangent));
    }
  }

  void hold(const ActiveCell& cell) {
    std::vector<DofIndex> system(cell->get_fe().n_dofs_per_cell());
    cell->get_dof_indices(system);
    std::vector<DofIndex> indices;
    for (const unsigned i : hct_.cell_dofs) indices.push_back(system[i]);
    for (unsigned i = 0; i < 3; ++i) {
      if (const auto vertex = vertices_.find(cell->vertex_index(i)); vertex != vertices_.end())
        hold_vertex(vertex->second, &indices[3 * i]);
      if (const auto support = support_of(cell, i)) hold_edge(cell, i, *support, indices);
    }
  }

  void hold_vertex(const HeldVertex& vertex, const DofIndex* indices) {
    if (vertex.value) lines_[indices[d_0]] = {};
    const std::optional<Vec2> along = vertex.direction(corner_angle_);
    if (!along) {
      lines_[indices[d_x]] = lines_[indices[d_y]] = {};
      return;
    }
    // The margin keeps rounding from deciding a diagonal edge differently on two ranks.
    const int main = std::abs(along->x()) > 0.99 * std::abs(along->y()) ? 0 : 1;
    auto& entries = lines_[indices[d_x + main]] = {};
    if (const double ratio = (*along)[1 - main] / (*along)[main]; std::abs(ratio) > 1e-14)
      entries.emplace_back(indices[d_y - main], -ratio);
  }

  /// The slopes of the supported curve against the edge's chord, at its two ends.
  [[nodiscard]] Vec2 curve_slopes(const ActiveCell& cell, unsigned edge, EdgeSupport support, const Vec2& side) const {
    Vec2 slopes;
    int shallow_corners = 0;
    for (unsigned end = 0; end < 2; ++end) {
      const HeldVertex& vertex = vertices_.at(cell->vertex_index((edge + end) % 3));
      Vec2 tangent = manifold_tangent(cell, edge, end);
      if (const auto along = vertex.direction(corner_angle_))
        tangent = support == EdgeSupport::hinged ? *along : left_of(*along);
      else if (vertex.turn() < facet_angle)
        ++shallow_corners;
      slopes[end] = cross(side, tangent) / side.dot(tangent);
    }
    if (shallow_corners == 2)
      throw std::invalid_argument("boundary " + std::to_string(cell->face(edge)->boundary_id()) +
                                  " looks like a curve given as a polygon, whose corners would be clamped: attach a "
                                  "manifold or raise corner_angle; if it is a polygon, refine it");
    return slopes;
  }

  /// The curve is the cubic with those slopes. To first order in its offset y from the chord, a hinge on it asks for
  /// w + y dw/dn = 0 on the chord, and symmetry for dw/dn - y' dw/dt = 0. Both involve the edge's own dofs alone.
  void hold_edge(const ActiveCell& cell, unsigned edge, EdgeSupport support, const std::vector<DofIndex>& indices) {
    const HctBasis basis = hct_.element.basis(cell);
    const std::vector<HctDof> dofs = basis.dofs();
    const Vec2& start = basis.map().corners()[edge];
    const Vec2 side = basis.map().corners()[(edge + 1) % 3] - start;
    const Vec2 slopes = support == EdgeSupport::clamped ? Vec2::Zero() : curve_slopes(cell, edge, support, side);
    const bool hinged = support == EdgeSupport::hinged;

    const int count = hct_dofs_per_edge(basis.degree());
    const int first = 9 + static_cast<int>(edge) * count;
    std::vector<int> own;
    own.reserve(6 + count);
    for (unsigned i = 0; i < 6; ++i) own.push_back(static_cast<int>((3 * edge + i) % 9));
    for (int i = first; i < first + count; ++i) own.push_back(i);

    for (int i = first; i < first + count; ++i) {
      if (support != EdgeSupport::clamped && hinged != (dofs[i].kind == HctDof::Kind::value)) continue;
      auto& entries = lines_[indices[i]] = {};
      if (slopes.norm() < 1e-12) continue;
      const double t = side.dot(dofs[i].point - start) / side.squaredNorm();
      const Vec2 to_curve = t * (1 - t) * (slopes[0] * (1 - t) - slopes[1] * t) * left_of(side);
      const double curve_slope = slopes[0] * (1 - t) * (1 - 3 * t) + slopes[1] * t * (3 * t - 2);
      // A slope dof's normal may point either way.
      const Vec2 along =
          hinged ? to_curve : Vec2(-curve_slope * cross(side, dofs[i].direction) / side.squaredNorm() * side);
      const Matrix jets = basis.shapes(dofs[i].point, 1, static_cast<int>(edge));
      for (const int j : own)
        if (j < 9 || dofs[j].kind != dofs[i].kind)
          entries.emplace_back(indices[j], -along.dot(Vec2(jets(j, d_x), jets(j, d_y))));
    }
  }

  const Supports& supports_;
  HctComponent hct_;
  double corner_angle_;
  std::map<unsigned, HeldVertex> vertices_;
  std::map<DofIndex, std::vector<std::pair<DofIndex, double>>> lines_;
};

}  // namespace

void make_edge_constraints(const dealii::DoFHandler<2>& dofs, const Supports& supports,
                           dealii::AffineConstraints<double>& constraints, const EdgeOptions& options) {
  if (!(options.corner_angle > 0 && options.corner_angle < 1))
    throw std::invalid_argument("corner_angle must lie between 0 and 1 radian");
  EdgeHolder(dofs, supports, options).add_to(constraints);
}

}  // namespace socle::plate
