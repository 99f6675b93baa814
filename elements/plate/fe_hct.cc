#include <deal.II/base/quadrature_lib.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>
#include <deal.II/hp/q_collection.h>
#include <socle/elements/plate/fe_hct.h>
#include <socle/elements/plate/hct_reference.h>

#include <stdexcept>

namespace socle {
namespace {

[[noreturn]] void refuse(const std::string& what) { throw std::logic_error("FE_HCT does not support " + what); }

constexpr const char* hanging_nodes = "hanging nodes: refine globally, or make a new mesh";
constexpr const char* mesh_transfer = "transfer between mesh levels: the space of a cell is not within its children's";
constexpr const char* mixed_elements = "different elements on neighbouring cells";
constexpr const char* support_points = "support points, as some dofs are slopes: use socle::plate::interpolate";

std::size_t checked_dof_count(unsigned degree) { return plate::ReferenceHct::of(static_cast<int>(degree)).dofs.size(); }

dealii::FiniteElementData<2> dof_layout(int degree) {
  checked_dof_count(degree);
  const std::vector<unsigned> per_object{3, static_cast<unsigned>(plate::hct_dofs_per_edge(degree)),
                                         static_cast<unsigned>(plate::hct_interior_dofs(degree))};
  return {per_object, dealii::ReferenceCells::Triangle, 1, static_cast<unsigned>(degree),
          dealii::FiniteElementData<2>::H2};
}

/// The highest derivative asked for, or -1 for no shape functions at all.
int highest_order(dealii::UpdateFlags flags) {
  if (flags & dealii::update_3rd_derivatives) return 3;
  if (flags & dealii::update_hessians) return 2;
  if (flags & dealii::update_gradients) return 1;
  return flags & dealii::update_values ? 0 : -1;
}

void store(const Matrix& jets, unsigned q, dealii::UpdateFlags flags, compat::ShapeData& output) {
  for (int i = 0; i < jets.rows(); ++i) {
    if (flags & dealii::update_values) output.shape_values(i, q) = jets(i, plate::d_0);
    // A jet lists the derivatives of one order by how many of them are along y.
    for (int a = 0; a < 2; ++a) {
      if (flags & dealii::update_gradients) output.shape_gradients(i, q)[a] = jets(i, plate::d_x + a);
      for (int b = 0; b < 2; ++b) {
        if (flags & dealii::update_hessians) output.shape_hessians(i, q)[a][b] = jets(i, plate::d_xx + a + b);
        if (flags & dealii::update_3rd_derivatives)
          for (int c = 0; c < 2; ++c) output.shape_3rd_derivatives(i, q)[a][b][c] = jets(i, plate::d_xxx + a + b + c);
      }
    }
  }
}

void require_straight(const plate::TriangleMap& map, const Vec2& expected, const Vec2& mapped) {
  const auto& [a, b, c] = map.corners();
  if ((mapped - expected).norm() > 1e-9 * ((b - a).norm() + (c - a).norm()) + 1e-13 * a.norm())
    refuse("a mapping that curves or moves cells: use MappingFE<2>(FE_SimplexP<2>(1))");
}

}  // namespace

/// The reference shape functions at each quadrature point.
struct FE_HCT::Tables : InternalDataBase {
  std::vector<Matrix> shapes;
};

FE_HCT::FE_HCT(unsigned degree)
    : FiniteElement(dof_layout(static_cast<int>(degree)), std::vector<bool>(checked_dof_count(degree), false),
                    std::vector(checked_dof_count(degree), dealii::ComponentMask(1, true))) {}

dealii::Quadrature<2> FE_HCT::quadrature(unsigned exact_degree) {
  std::vector<dealii::Point<2>> points;
  std::vector<double> weights;
  for (const plate::PiecePoint& point : plate::ReferenceHct::quadrature(static_cast<int>(exact_degree))) {
    points.emplace_back(point.at.x(), point.at.y());
    weights.push_back(point.weight);
  }
  return {points, weights};
}

dealii::Quadrature<1> FE_HCT::face_quadrature() const { return dealii::QGauss<1>(degree + 1); }

plate::HctBasis FE_HCT::basis(const Cell& cell) const {
  if (cell->reference_cell() != dealii::ReferenceCells::Triangle) refuse("cells other than triangles");
  std::array<Vec2, 3> corners;
  for (unsigned v = 0; v < 3; ++v) {
    if (cell->is_active() && cell->face(v)->has_children()) refuse(hanging_nodes);
    corners[v] = {cell->vertex(v)[0], cell->vertex(v)[1]};
  }
  return {static_cast<int>(degree), corners};
}

std::unique_ptr<dealii::FiniteElement<2>> FE_HCT::clone() const { return std::make_unique<FE_HCT>(degree); }

std::string FE_HCT::get_name() const { return "FE_HCT<2>(" + std::to_string(degree) + ")"; }

dealii::UpdateFlags FE_HCT::requires_update_flags(dealii::UpdateFlags flags) const {
  return highest_order(flags) < 0 ? flags : flags | dealii::update_quadrature_points;
}

std::pair<dealii::Table<2, bool>, std::vector<unsigned>> FE_HCT::get_constant_modes() const {
  dealii::Table<2, bool> modes(1, n_dofs_per_cell());
  for (unsigned i = 0; i < n_dofs_per_cell(); ++i)
    modes(0, i) = plate::ReferenceHct::of(static_cast<int>(degree)).dofs[i].kind == plate::HctDof::Kind::value;
  return {modes, {0}};
}

std::unique_ptr<FE_HCT::InternalDataBase> FE_HCT::get_data(dealii::UpdateFlags flags, const Mapping&,
                                                           const dealii::Quadrature<2>& points,
                                                           compat::ShapeData&) const {
  auto tables = std::make_unique<Tables>();
  tables->update_each = requires_update_flags(flags);
  const plate::ReferenceHct& reference = plate::ReferenceHct::of(static_cast<int>(degree));
  if (const int order = highest_order(flags); order >= 0)
    for (const dealii::Point<2>& point : points.get_points()) {
      const Vec2 at(point[0], point[1]);
      tables->shapes.push_back(reference.shapes(at, order, plate::ReferenceHct::piece_at(at)));
    }
  return tables;
}

void FE_HCT::fill_fe_values(const Cell& cell, dealii::CellSimilarity::Similarity, const dealii::Quadrature<2>& points,
                            const Mapping&, const Mapping::InternalDataBase&, const compat::MappingData& mapped,
                            const InternalDataBase& data, compat::ShapeData& output) const {
  const std::vector<Matrix>& shapes = static_cast<const Tables&>(data).shapes;
  const plate::HctBasis on_cell = basis(cell);
  for (unsigned q = 0; q < shapes.size(); ++q) {
    require_straight(on_cell.map(), on_cell.map().to_physical({points.point(q)[0], points.point(q)[1]}),
                     {mapped.quadrature_points[q][0], mapped.quadrature_points[q][1]});
    store(plate::ReferenceHct::on_cell(on_cell, shapes[q]), q, data.update_each, output);
  }
}

/// The points are taken from the mapping, which alone knows which way round it walks the face.
void FE_HCT::fill_fe_face_values(const Cell& cell, unsigned face, const dealii::hp::QCollection<1>& points,
                                 const Mapping&, const Mapping::InternalDataBase&, const compat::MappingData& mapped,
                                 const InternalDataBase& data, compat::ShapeData& output) const {
  const int order = highest_order(data.update_each);
  if (order < 0) return;
  const plate::HctBasis on_cell = basis(cell);
  const Vec2& start = on_cell.map().corners()[face];
  const Vec2 tangent = (on_cell.map().corners()[(face + 1) % 3] - start).normalized();
  for (unsigned q = 0; q < points[points.size() == 1 ? 0 : face].size(); ++q) {
    const Vec2 at(mapped.quadrature_points[q][0], mapped.quadrature_points[q][1]);
    require_straight(on_cell.map(), start + tangent.dot(at - start) * tangent, at);
    store(on_cell.shapes(at, order, static_cast<int>(face)), q, data.update_each, output);
  }
}

void FE_HCT::fill_fe_subface_values(const Cell&, unsigned, unsigned, const dealii::Quadrature<1>&, const Mapping&,
                                    const Mapping::InternalDataBase&, const compat::MappingData&,
                                    const InternalDataBase&, compat::ShapeData&) const {
  refuse(hanging_nodes);
}

const dealii::FullMatrix<double>& FE_HCT::get_restriction_matrix(unsigned, const dealii::RefinementCase<2>&) const {
  refuse(mesh_transfer);
}

const dealii::FullMatrix<double>& FE_HCT::get_prolongation_matrix(unsigned, const dealii::RefinementCase<2>&) const {
  refuse(mesh_transfer);
}

void FE_HCT::get_subface_interpolation_matrix(const FiniteElement&, unsigned, dealii::FullMatrix<double>&,
                                              unsigned) const {
  refuse(hanging_nodes);
}

FE_HCT::DofPairs FE_HCT::hp_vertex_dof_identities(const FiniteElement&) const { refuse(mixed_elements); }

FE_HCT::DofPairs FE_HCT::hp_line_dof_identities(const FiniteElement&) const { refuse(mixed_elements); }

dealii::FiniteElementDomination::Domination FE_HCT::compare_for_domination(const FiniteElement&, unsigned) const {
  refuse(mixed_elements);
}

dealii::Point<2> FE_HCT::unit_support_point(unsigned) const { refuse(support_points); }

dealii::Point<1> FE_HCT::unit_face_support_point(unsigned, unsigned) const { refuse(support_points); }

void FE_HCT::convert_generalized_support_point_values_to_dof_values(const std::vector<dealii::Vector<double>>&,
                                                                    std::vector<double>&) const {
  refuse(support_points);
}

}  // namespace socle
