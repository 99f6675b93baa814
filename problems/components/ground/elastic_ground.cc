#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/problems/components/ground/elastic_ground.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle::ground {
namespace {

/// For vibration the flexibility is factorised whole, which at this size takes about 6 GB.
constexpr int most_assembled_shapes = 14000;

/// The unknowns of one soil: as the model asks for them, and as the accuracy loop may refine them.
constexpr int most_shapes = 300'000;
constexpr int most_refined_shapes = 60'000;

/// One released shape in this many keeps a residual stiffness. The others leave the factorisation altogether.
constexpr int residual_spacing = 13;

std::vector<Raft> rafts_on(const Setting& setting, int soil, Continuum& continuum) {
  std::vector<Raft> rafts;
  for (int slab = 0; slab < std::ssize(setting.model.slabs); ++slab)
    if (setting.model.slabs[slab].soil == soil) rafts.emplace_back(setting, slab, continuum);
  return rafts;
}

}  // namespace

ElasticGround::ElasticGround(const Setting& setting, int index)
    : GroundBase(setting, index),
      continuum_(soil_.strata, soil_.approximate ? soil::Layering::approximate : soil::Layering::exact,
                 soil_.is_bonded ? soil::Bond::bonded : soil::Bond::smooth),
      rafts_(rafts_on(setting, index, continuum_)),
      piles_(setting, index, continuum_),
      doubts_(doubts()) {
  const int shapes = continuum_.shapes();
  const int most = setting.vibration != nullptr ? most_assembled_shapes
                   : setting.level == 0         ? most_shapes
                                                : (soil_.is_bonded ? 2 : 1) * most_refined_shapes;
  if (const int limit = setting.model.limit(most); shapes > limit)
    throw TooLarge(fmt::format("soil \"{}\" would have {} unknowns, above the limit of {}{}", soil_.name, shapes, limit,
                               model::limits::how_to_raise));
  system_.add_unknowns(shapes, Unknown::force);
  if (!soil_.tension && !rafts_.empty()) releasable_ = rafts_.back().shapes().end;
  system_.add_contacts(releasable_);
  for (Raft& raft : rafts_) raft.declare(system_);
  piles_.declare(system_);

  const Phase phase("integrate the ground");
  const double compression = std::clamp(setting.model.mesh.tolerance / 100, 1e-9, 1e-5);
  if (std::optional<Box> box = site()) {
    for (const Vec2& at : gauged_points()) box = merged(*box, {at, at});
    continuum_.tabulate(box->diagonal(), compression);
  }
  // Where the ground will be condensed, larger blocks save more iterations on its many columns than they cost.
  const bool is_condensed = setting.divide_members && system_.contacts() == 0;
  const int block_shapes = is_condensed ? std::min(dense_limit, 25'000'000 / std::max(shapes, 1)) : 0;
  flexibility_ = shapes <= dense_limit || setting.vibration != nullptr
                     ? dense_flexibility(continuum_, setting.communicator)
                     : compressed_flexibility(continuum_, setting.communicator, compression, block_shapes);
  integrate_loads();
}

std::vector<GroundComponent::ContactArea> ElasticGround::contact_areas() const {
  std::vector<ContactArea> areas;
  areas.reserve(rafts_.size());
  for (const Raft& raft : rafts_)
    areas.push_back({raft.slab(),
                     raft.pressure_cells(),
                     {raft.work(raft.shapes().begin), raft.work(raft.shapes().end)},
                     [this, &raft](const Solution& solution) { return pressure_under(raft, solution); },
                     soil_.is_bonded});
  return areas;
}

void ElasticGround::integrate_loads() {
  const std::vector<Continuum::Element>& elements = continuum_.elements();
  for (const BareLoad& load : loads_) {
    Vector& work = load_work_.emplace(load.given.load_case, Vector::Zero(continuum_.shapes())).first->second;
    for (std::size_t e = setting_.communicator.rank(); e < elements.size(); e += setting_.communicator.size())
      for (std::size_t i = 0; i < load.cells.size(); ++i)
        continuum_.add_work(elements[e], load.cells[i], load.pressures[i], work);
  }
}

Vector ElasticGround::load_work(const model::Loading& loading) const {
  Vector sum = Vector::Zero(continuum_.shapes());
  for (const auto& [load_case, work] : load_work_) sum += loading[load_case] * work;
  return sum;
}

Matrix ElasticGround::in_contact(const Contact& contact, Matrix values) const {
  for (int shape = 0; shape < releasable_; ++shape)
    if (is_released(contact, shape)) values.row(shape).setZero();
  return values;
}

Vector ElasticGround::amounts(const Solution& solution) const {
  return in_contact(solution.contact, solution.x.head(continuum_.shapes()));
}

void ElasticGround::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  flexibility_->visit_assembled([&](int i, int j, double value) {
    if (!is_released(contact, i) && !is_released(contact, j))
      matrix.add(i, j, -value);
    else if (i == j)
      matrix.add(i, i, -value / residual_stiffness);
  });
  const Communicator& communicator = setting_.communicator;
  for (const Raft& raft : rafts_)
    for (int shape = raft.shapes().begin + communicator.rank(); shape < raft.end(); shape += communicator.size())
      if (!is_released(contact, shape) || shape % residual_spacing == 0) matrix.add(shape, raft.work(shape), -1);
  piles_.add_stiffness(contact, matrix);
}

Matrix ElasticGround::far_field_product(const Contact& contact, const Matrix& x) const {
  return -in_contact(contact, flexibility_->far_product(in_contact(contact, x)));
}

void ElasticGround::add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const {
  forces.head(continuum_.shapes()) += in_contact(contact, load_work(loading));
  piles_.add_loads(loading, forces);
}

void ElasticGround::add_contact_forces(const Contact& contact, Vector& forces) const {
  piles_.add_contact_forces(contact, forces);
}

void ElasticGround::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  GroundBase::add_influence_load(source, forces);
  piles_.add_influence_load(source, forces);
  const model::Place& place = setting_.model.probes[source.probe].place;
  for (const Raft& raft : rafts_) {
    if (source.quantity != "soil_pressure" || place.body != model::BodyRef{model::BodyKind::slab, raft.slab()})
      continue;
    const Vec2 at = place.at.head<2>();
    if (raft.is_on_edge(at))
      throw NoAnswer(
          fmt::format("the soil pressure at {} is infinite, as on any edge of a raft on elastic ground, and "
                      "so is its influence surface",
                      to_text(at)));
    if (setting_.communicator.is_first()) raft.pressure_form(at).add_to(forces, 1);
  }
}

void ElasticGround::add_rigid_motions(RigidMotions& motions) const {
  for (const Raft& raft : rafts_)
    for (LinearForm& form : raft.rigid_work()) motions.held.push_back(std::move(form));
  piles_.add_rigid_motions(motions);
}

void ElasticGround::update_contact(const Solution& solution, Contact& contact) const {
  const Contact before = contact;
  if (releasable_ > 0) update_lift_off(solution, contact);
  piles_.update_contact(solution, contact);
  if (contact == before) piles_.check_holds(solution);
  if (releasable_ > 0) check_rafts_hold(solution, contact == before);
}

Contact ElasticGround::contact_like(const Component& other, const Contact& of_other) const {
  const auto& ground = dynamic_cast<const ElasticGround&>(other);
  Contact contact;
  for (std::size_t raft = 0; raft < rafts_.size() && releasable_ > 0; ++raft)
    for (const Vec2& node : rafts_[raft].nodes()) {
      const LinearForm pressure = ground.rafts_[raft].pressure_form(node);
      contact.push_back(of_other[std::ranges::max(pressure.terms, {}, &LinearForm::Term::coefficient).unknown]);
    }
  contact.insert(contact.end(), of_other.begin() + ground.releasable_, of_other.end());  // the piles
  return contact;
}

void ElasticGround::update_lift_off(const Solution& solution, Contact& contact) const {
  const Vector q = amounts(solution);
  Vector settlement = load_work(solution.loading);
  flexibility_->add_assembled(q, settlement);
  settlement += flexibility_->far_product(q);
  setting_.communicator.sum(settlement);
  // Differences within rounding must not make a shape flutter.
  double pressure_noise = 0;
  double gap_noise = 0;
  for (const Raft& raft : rafts_) {
    pressure_noise = std::max(pressure_noise, 1e-7 * raft.largest_pressure(q));
    for (int shape = raft.shapes().begin; shape < raft.shapes().end; ++shape)
      gap_noise = std::max(gap_noise, 1e-8 * std::abs(settlement[shape]) / raft.area(shape));
  }
  for (const Raft& raft : rafts_)
    for (int shape = raft.shapes().begin; shape < raft.shapes().end; ++shape) {
      const double gap = (solution.x[raft.work(shape)] + settlement[shape]) / raft.area(shape);
      const bool open = is_released(solution.contact, shape) ? gap > -gap_noise : q[shape] < -pressure_noise;
      contact[shape] = open ? 1 : 0;
    }
}

// If the loads drive a huge motion that presses into the soil nowhere, no pressure can balance them (Farkas' lemma).
void ElasticGround::check_rafts_hold(const Solution& solution, bool settled) const {
  for (const Raft& raft : rafts_) {
    const model::Slab& slab = setting_.model.slabs[raft.slab()];
    bool touches = false;
    double highest = 0;
    double lowest = 0;
    for (int shape = raft.shapes().begin; shape < raft.shapes().end; ++shape) {
      touches = touches || !is_released(solution.contact, shape);
      const double uz = solution.x[raft.work(shape)] / raft.area(shape);
      highest = std::max(highest, uz);
      lowest = std::min(lowest, uz);
    }
    if (highest > slab.region().bounds().diagonal() && (settled || -lowest < 1e-3 * highest))
      throw NoAnswer(fmt::format(R"(slab "{}" {} soil "{}", which takes no tension: no contact can carry the loads)",
                                 slab.name, touches ? "overturns on" : "lifts off", soil_.name));
  }
}

}  // namespace socle::ground
