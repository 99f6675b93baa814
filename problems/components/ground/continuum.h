#pragma once

#include <socle/elements/soil/flexibility.h>
#include <socle/problems/components/ground/pile_kinds.h>

#include <algorithm>
#include <span>
#include <vector>

namespace socle::ground {

/// An elastic soil and the elements through which the structure loads it: contact cells on level planes, and whole
/// piles. Their shapes have one numbering, from 0. A shape is a traction on the structure, with z up, so the soil moves
/// by minus the flexibility times the amounts.
class Continuum {
 public:
  struct Element {
    std::vector<int> shapes;  ///< of a cell, six for each direction of the contact
    Vec2 center;
    double radius = 0;  ///< in plan
    Vec2 body_center;   ///< of its raft, or its pile
    int cell = -1;      ///< if it is a cell, its index
    int kind = -1;      ///< if it is a pile, the index of its kind
    int level = 0;      ///< of a cell, the index of its plane; the surface is 0
  };

  Continuum(const soil::Strata& strata, soil::Layering layering, soil::Bond bond = soil::Bond::smooth)
      : strata_(strata), bond_(bond), surfaces_{soil::Surface(strata, layering)} {}

  /// The cells' shapes must be numbered from `shapes()` on. They are those along z, and in bonded contact as many along
  /// x and then along y follow them.
  void add_cells(const std::vector<soil::Cell>& cells, const Vec2& raft_center, double depth = 0);
  /// Returns its first shape.
  int add_pile(const soil::Pile& pile, const Vec2& at);
  /// Once all elements are there. `reach` is the largest distance at which a pile's effect will be asked for, and
  /// `tolerance` that of the compression.
  void tabulate(double reach, double tolerance);

  [[nodiscard]] int shapes() const { return shapes_; }
  [[nodiscard]] bool is_bonded() const { return bond_ == soil::Bond::bonded; }
  [[nodiscard]] int directions() const { return soil::directions_of(bond_); }
  [[nodiscard]] const std::vector<Element>& elements() const { return elements_; }
  [[nodiscard]] const soil::Surface& surface() const { return surfaces_.front(); }
  [[nodiscard]] const soil::PreparedCell& cell(const Element& element) const { return cells_[element.cell]; }
  [[nodiscard]] const PileKinds& piles() const { return piles_; }

  /// The displacement on one plane, `apart` from unit forces on another. Smooth contact has only the entry zz.
  [[nodiscard]] Mat3 tensor(int level, int force_level, const Vec2& apart) const;
  /// Only that entry.
  [[nodiscard]] double settlement(int level, int force_level, double distance) const {
    return surfaces_[pair_of(level, force_level)].settlement(distance);
  }

  /// block(rows, columns) += factor * the flexibility between the shapes of `a` and those of `b`.
  void add_flexibility(const Element& a, const Element& b, double factor, std::span<const int> rows,
                       std::span<const int> columns, Matrix& block) const;
  /// Adds the work of an element's shapes on the displacement under an upward traction on some cell of the surface.
  void add_work(const Element& element, const soil::PreparedCell& loaded, const Vec6& traction, Vector& work) const;

  /// @name The displacement of the surface under tractions on the soil
  /// @{

  /// At a point, a row for each shape.
  [[nodiscard]] Eigen::MatrixX3d displacements(const Vec2& at) const;
  /// At many points, a column for each, under given amounts of the shapes and to about a thousandth.
  [[nodiscard]] Eigen::Matrix3Xd rough_displacements(const std::vector<Vec2>& points, const Vector& amounts) const;
  /// At a point, under an upward traction on some cell of the surface.
  [[nodiscard]] Vec3 displacement(const soil::PreparedCell& loaded, const Vec6& traction, const Vec2& at) const;

  /// @}

 private:
  /// Its table gives the displacement on the plane of the lower index.
  [[nodiscard]] static int pair_of(int a, int b) { return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b); }
  /// Calls use(block) with the flexibility between an element and a cell on some plane.
  template <class Use>
  void with_cell(const Element& element, const soil::PreparedCell& other, int level, const Use& use) const;
  /// A row for each of its shapes, and a column for each direction of the contact.
  void displace(const Element& element, const Vec2& at, Matrix& result) const;

  soil::Strata strata_;
  soil::Bond bond_;
  std::vector<double> depths_{0};        ///< of the planes
  std::vector<soil::Surface> surfaces_;  ///< for each pair of planes, as is the next in bonded contact
  std::vector<soil::BondedSurface> bonded_surfaces_;
  std::vector<soil::PreparedCell> cells_;
  PileKinds piles_;
  std::vector<Element> elements_;
  int shapes_ = 0;
};

}  // namespace socle::ground
