#include <socle/problems/components/shell/be/field.h>

namespace socle::shell::be {
namespace {

using kirchhoff::Jet;

int cell_depth(const Sources& sources) { return sources.panels.degree() + 4; }

Jet rigid_jet(const Vec3& motion, const Vec2& at) {
  Jet jet = Jet::Zero();
  jet.head<3>() << motion[0] + motion.tail<2>().dot(at), motion.tail<2>();
  return jet;
}

/// A point that touches a point force is at it, where only the finite terms are given.
const Spot& place_seen_from(const Source& source, const Spot& at, double reach) {
  const bool is_at = source.arc.is_point() && at.offset.isZero(0) && (at - source.arc.start).norm() <= 2 * reach;
  return is_at ? source.arc.start : at;
}

Jet jet_under(const kirchhoff::Integrator& integrator, const Source& source, int distribution, const Spot& at,
              double reach) {
  return integrator.jet(source, distribution, place_seen_from(source, at, reach));
}

}  // namespace

Vec3 Gauge::of_rigid() const {
  Vec3 values = Vec3::Zero();
  for (const auto& [at, weight] : stencil.points) values += weight * resultant_of(weights.head<3>(), at.sum());
  return values;
}

Vector Gauge::of_columns(const Sources& sources, const Unknowns& unknowns, const Response& response) const {
  const kirchhoff::Integrator& integrator = response.integrator(stencil.face);
  Vector values = Vector::Zero(sources.columns());
  for (const auto& [at, weight] : stencil.points) {
    for (const auto& [source, face, columns] : sources.elements)
      for (int i = 0; i < source.size() && face == stencil.face; ++i)
        values[columns[i]] += weight * weights.dot(jet_under(integrator, source, i, at, sources.layout.plan().reach));
    for (const Cell& cell : sources.cells)
      for (int i = 0; i < std::ssize(cell.columns()) && cell.face() == stencil.face; ++i) {
        const Cell::Load unit = cell.load(Vector::Unit(std::ssize(cell.columns()), i));
        values[cell.columns()[i]] +=
            weight * weights.dot(cell.jet(integrator.plate(), at.sum(), unit, cell_depth(sources)));
      }
  }
  const Unknowns::Rigid& rigid = unknowns.rigid()[stencil.face];
  values(rigid.columns) = rigid.motions.transpose() * of_rigid();
  return values;
}

Field::Field(const Sources& sources, const Unknowns& unknowns, const Response& response, Vector amounts,
             const Vec3& rigid, const Gauge* influence)
    : sources_(sources),
      response_(response),
      amounts_(std::move(amounts)),
      influence_(influence),
      layers_(sources.layout.faces().size()) {
  const auto is_gauge = [&](int column) {
    return std::ranges::count(unknowns.replaced(), column, &Unknowns::Term::column) > 0;
  };
  for (const auto& [motions, columns] : unknowns.rigid()) rigid_.emplace_back(rigid + motions * amounts_(columns));
  for (const auto& [source, face, columns] : sources.elements)
    if (const Vector own = amounts_(columns); !own.isZero(0) && !is_gauge(columns.front()))
      layers_[face].emplace_back(source.mixed(own));
  for (const Cell& cell : sources.cells)
    if (const Vector own = amounts_(cell.columns()); !own.isZero(0)) cells_.emplace_back(&cell, cell.load(own));
}

Jet Field::jet(const Stencil& stencil, bool rough) const {
  Jet sum = Jet::Zero();
  for (const auto& [at, weight] : stencil.points)
    sum += weight * jet(stencil.face, at, rough ? 3 : cell_depth(sources_));
  return sum;
}

Jet Field::jet_from_beside(const Stencil& stencil, const Vec2& at) const {
  const Spot& first = stencil.points.front().first;
  const Vec2 step = at - first.sum();
  Jet term = jet(stencil.face, first, 5);
  Jet sum = term;
  for (int power = 1; power <= 3; ++power) {
    // The derivatives of one order follow each other, with one more along y each time.
    Jet next = Jet::Zero();
    for (int order = 0, i = 0; order < 3; ++order)
      for (int k = 0; k <= order; ++k, ++i) next[i] = step.dot(term.segment<2>(i + order + 1)) / power;
    sum += term = next;
  }
  return sum;
}

Jet Field::jet(int face, const Spot& at, int depth) const {
  const kirchhoff::Integrator& integrator = response_.integrator(face);
  kirchhoff::JetSum of_layers;
  for (const kirchhoff::Integrator::Distribution& layer : layers_[face])
    integrator.add_jet(layer, place_seen_from(layer.source(), at, sources_.layout.plan().reach), of_layers);
  Jet sum = rigid_jet(rigid_[face], at.sum()) + of_layers.jet();
  for (const auto& [cell, load] : cells_)
    if (cell->face() == face) sum += cell->jet(integrator.plate(), at.sum(), load, depth);
  if (influence_ == nullptr || influence_->stencil.face != face) return sum;
  // Only the deflection of an influence surface is of use. By Betti's theorem it is the result under a force here.
  const Source force = kirchhoff::point_source(at, Vec3::UnitX());
  for (const auto& [source, weight] : influence_->stencil.points)
    sum[0] += weight * influence_->weights.dot(jet_under(integrator, force, 0, source, sources_.layout.plan().reach));
  return sum;
}

}  // namespace socle::shell::be
