#include <fmt/format.h>
#include <socle/meshes/box_index.h>
#include <socle/problems/bodies/ground/elastic_ground.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>

namespace socle::ground {
namespace {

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

ElasticGround::ElasticGround(const Setting& setting, int index, const std::vector<Slab*>& slabs, System& system)
    : GroundBase(setting, index),
      continuum_(soil_.strata, soil_.approximate ? soil::Layering::approximate : soil::Layering::exact),
      rafts_(rafts_on(setting, index, continuum_)),
      piles_(setting, index, continuum_),
      doubts_(doubts()) {
  const int shapes = continuum_.shapes();
  if (const int limit = setting.model.limit(setting.level == 0 ? most_shapes : most_refined_shapes); shapes > limit)
    throw TooLarge(fmt::format("soil \"{}\" would have {} unknowns, above the limit of {}{}", soil_.name, shapes, limit,
                               model::limits::how_to_raise));
  first_ = system.add_unknowns(shapes, Unknown::force);
  if (!soil_.tension && !rafts_.empty()) releasable_ = rafts_.back().shapes().end;
  first_contact_ = system.add_contacts(releasable_);
  for (Raft& raft : rafts_) {
    raft.join(*slabs[raft.slab()]);
    slabs[raft.slab()]->rest_on(pressure_under(raft));
  }
  piles_.join(slabs, first_, system);

  const Phase phase("integrate the ground");
  if (std::optional<Box> box = site()) {
    for (const Vec2& at : gauged_points()) box = merged(*box, {at, at});
    continuum_.tabulate(box->diagonal());
  }
  const double compression = std::clamp(setting.model.mesh.tolerance / 100, 1e-9, 1e-5);
  flexibility_ = shapes <= dense_limit ? dense_flexibility(continuum_, setting.team)
                                       : compressed_flexibility(continuum_, setting.team, compression);
  integrate_loads();
}

void ElasticGround::integrate_loads() {
  const std::vector<Continuum::Element>& elements = continuum_.elements();
  for (const BareLoad& load : loads_) {
    Vector& work = load_work_.emplace(load.given.load_case, Vector::Zero(continuum_.shapes())).first->second;
    for (std::size_t e = setting_.team.rank(); e < elements.size(); e += setting_.team.size())
      for (std::size_t i = 0; i < load.cells.size(); ++i)
        continuum_.add_work(elements[e], load.cells[i], load.pressures[i], work);
  }
}

Vector ElasticGround::load_work(const model::Loading& loading) const {
  Vector sum = Vector::Zero(continuum_.shapes());
  for (const auto& [load_case, work] : load_work_) sum += loading[load_case] * work;
  return sum;
}

Vector ElasticGround::in_contact(const Contact& contact, Vector values) const {
  for (int shape = 0; shape < releasable_; ++shape)
    if (is_released(contact, shape)) values[shape] = 0;
  return values;
}

Vector ElasticGround::amounts(const Solution& solution) const {
  return in_contact(solution.contact, solution.x.segment(first_, continuum_.shapes()));
}

void ElasticGround::add_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  flexibility_->visit_assembled([&](int i, int j, double value) {
    if (!is_released(contact, i) && !is_released(contact, j))
      matrix.add(first_ + i, first_ + j, -value);
    else if (i == j)
      matrix.add(first_ + i, first_ + i, -value / residual_stiffness);
  });
  const Team& team = setting_.team;
  for (const Raft& raft : rafts_)
    for (int shape = raft.shapes().begin + team.rank(); shape < raft.shapes().end; shape += team.size())
      if (!is_released(contact, shape) || shape % residual_spacing == 0)
        matrix.couple(first_ + shape, raft.work(shape), -1);
  piles_.add_stiffness(contact, matrix);
}

void ElasticGround::add_far_field(const Contact& contact, const Vector& x, Vector& y) const {
  Vector work = Vector::Zero(continuum_.shapes());
  flexibility_->add_far(in_contact(contact, x.segment(first_, work.size())), work);
  y.segment(first_, work.size()) -= in_contact(contact, work);
}

void ElasticGround::add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const {
  forces.segment(first_, continuum_.shapes()) += in_contact(contact, load_work(loading));
  piles_.add_loads(loading, forces);
}

void ElasticGround::add_contact_forces(const Contact& contact, Vector& forces) const {
  piles_.add_contact_forces(contact, forces);
}

void ElasticGround::add_influence_load(const model::ProbeQuantity& source, Vector& forces) const {
  GroundBase::add_influence_load(source, forces);
  piles_.add_influence_load(source, forces);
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

void ElasticGround::update_lift_off(const Solution& solution, Contact& contact) const {
  const Vector q = amounts(solution);
  Vector settlement = load_work(solution.loading);
  flexibility_->add_assembled(q, settlement);
  flexibility_->add_far(q, settlement);
  setting_.team.sum(settlement);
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
      const double gap = (raft.work(shape)(solution.x) + settlement[shape]) / raft.area(shape);
      const bool open = is_released(solution.contact, shape) ? gap > -gap_noise : q[shape] < -pressure_noise;
      contact[first_contact_ + shape] = open ? 1 : 0;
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
      const double uz = raft.work(shape)(solution.x) / raft.area(shape);
      highest = std::max(highest, uz);
      lowest = std::min(lowest, uz);
    }
    if (highest > slab.region().bounds().diagonal() && (settled || -lowest < 1e-3 * highest))
      throw NoAnswer(fmt::format(R"(slab "{}" {} soil "{}", which takes no tension: no contact can carry the loads)",
                                 slab.name, touches ? "overturns on" : "lifts off", soil_.name));
  }
}

}  // namespace socle::ground
