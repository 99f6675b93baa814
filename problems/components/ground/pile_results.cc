// The part of Piles that reads a solution.
#include <fmt/format.h>
#include <socle/elements/soil/layers.h>
#include <socle/problems/components/ground/piles.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::ground {
namespace {

/// Depths count from the top of its length.
void add_profiles(const soil::Pile& pile, double length, const soil::LoadedPile& loaded, const std::string& path,
                  std::vector<Record>& records) {
  constexpr int axial_stations = 10;
  constexpr int lateral_stations = 20;
  for (int station = 0; station <= axial_stations; ++station) {
    const double depth = length * station / axial_stations;
    Values& values = records.emplace_back(Record{fmt::format("{}/axial/{}", path, station)}).values;
    values.add("depth", depth);
    values.add("force", loaded.forces(pile.cuts.front() + depth)[2]);
  }
  for (int station = 0; station <= lateral_stations && pile.bond == soil::Bond::bonded; ++station) {
    const double depth = length * station / lateral_stations;
    const Vec6 forces = loaded.forces(pile.cuts.front() + depth);
    const Vec6 motion = loaded.motion(pile.cuts.front() + depth);
    Values& values = records.emplace_back(Record{fmt::format("{}/lateral/{}", path, station)}).values;
    values.add("depth", depth);
    values.add("ux", motion[0]);
    values.add("uy", motion[1]);
    values.add("shear", forces.head<2>().norm());
    values.add("moment", forces.segment<2>(3).norm());
  }
}

/// Round the shaft at a depth, on the segment that holds the depth `within`.
double mean_friction(const soil::Pile& pile, const Vector& amounts, double within, double depth) {
  const auto segment = std::lower_bound(pile.cuts.begin(), pile.cuts.end() - 1, within) - pile.cuts.begin() - 1;
  if (segment < 0) return 0;
  const double length = pile.cuts[segment + 1] - pile.cuts[segment];
  return soil::legendre((depth - pile.cuts[segment]) / length).dot(amounts.segment<3>(3 * segment)) /
         (2 * std::numbers::pi * pile.radius * length);
}

}  // namespace

Vec6 Piles::Head::motion_in(const Solution& solution) const {
  return Vec6::NullaryExpr([&](Eigen::Index dof) { return motion[dof] < 0 ? 0 : solution.x[motion[dof]]; });
}

Wrench Piles::Head::wrench_in(const Solution& solution) const {
  const Vec6 all = Vec6::NullaryExpr([&](Eigen::Index dof) { return forces[dof](solution.x); });
  return {point(pile.head_depth()), all.head<3>(), all.tail<3>()};
}

Piles::Largest Piles::largest(const Group& group, const Solution& solution) {
  Largest result;
  for (const Head& head : group.heads) {
    const double diameter = head.size.diameter;
    const Vec6 motion = head.motion_in(solution);
    // A pile that only follows the ground has no force at its head, but some further down.
    for (const double fraction : {0.0, 0.1, 0.5, 1.0}) {
      const double depth = std::lerp(head.pile.head_depth(), head.pile.cuts.back(), fraction);
      const Vec6 forces = head.pile.section_forces(depth) * head.amounts(solution);
      const double moment = forces.tail<3>().norm();
      result.force = std::max({result.force, forces.head<3>().norm(), 0.1 * moment / diameter});
      result.shear = std::max({result.shear, forces.head<2>().norm(), 0.3 * result.force});
      result.moment = std::max({result.moment, moment, result.shear * diameter});
    }
    result.uz = std::max({result.uz, motion.head<3>().norm(), motion.tail<3>().norm() * diameter});
    result.rotation = std::max({result.rotation, motion.tail<3>().norm(), result.uz / head.size.length});
  }
  return result;
}

std::optional<double> Piles::force_under(int slab, const Solution& solution) const {
  std::optional<double> sum;
  for (const Group& group : groups_)
    for (const Head& head : group.heads)
      if (head.slab == slab) sum = sum.value_or(0) + head.force()(solution.x);
  return sum;
}

void Piles::read_probes(const Solution& solution, std::vector<Values>& probes) const {
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    const model::Place& place = model_.probes[probe].place;
    const Group* group = group_at(place);
    if (group == nullptr) continue;
    const Head& head = group->heads[static_cast<int>(place.fraction)];
    const Largest scale = largest(*group, solution);
    if (solution.influence) {
      probes[probe].add("influence", -head.motion_in(solution)[2], scale.uz);
      continue;
    }
    for (int dof = 0; dof < 6; ++dof)
      probes[probe].add(model::dof_names[dof], head.motion_in(solution)[dof],
                        head.motion[dof] >= 0 ? scale.of_motion(dof) : 0);
    probes[probe].add("force", head.force()(solution.x), scale.force);
    probes[probe].add("base_force", head.base_force()(solution.x), scale.force);
  }
}

void Piles::report(const Group& group, const Solution& solution, Snapshot& snapshot) const {
  const Largest scale = largest(group, solution);
  const std::string path = "piles/" + group.given.name;
  Wrench& reaction = snapshot.reactions[group.given.name].total;
  if (group.heads.size() == 1) reaction.at << group.heads.front().at, group.heads.front().z;
  const std::size_t total = snapshot.records.size();
  snapshot.records.push_back({path});
  const Head* most_pulled = nullptr;  // of those past their capacity
  for (std::size_t i = 0; i < group.heads.size(); ++i) {
    const Head& head = group.heads[i];
    const Wrench on_head = head.wrench_in(solution);
    const double force = on_head.force.z();
    reaction += on_head;
    if (head.size.capacity && -force > *head.size.capacity &&
        (most_pulled == nullptr || force < most_pulled->force()(solution.x)))
      most_pulled = &head;
    const Vec6 motion = head.motion_in(solution);
    Record record{fmt::format("{}/each/{}", path, i), {}, head.at};
    record.values.add("force", force, scale.force);
    record.values.add("base_force", head.base_force()(solution.x), scale.force);
    record.values.add("uz", motion[2], scale.uz);
    const soil::LoadedPile loaded = head.loaded(solution);
    if (soil_.is_bonded) {
      for (const int dof : {0, 1, 3, 4}) record.values.add(model::dof_names[dof], motion[dof], scale.of_motion(dof));
      record.values.add("shear", on_head.force.head<2>().norm(), scale.shear);
      record.values.add("moment", on_head.moment.head<2>().norm(), scale.moment);
      record.values.add("max_moment", loaded.largest_moment(), scale.moment);
    }
    snapshot.records.push_back(record);
    add_profiles(head.pile, head.size.length, loaded, record.path, snapshot.records);
  }
  warn_of_free_length(group, solution, snapshot);
  snapshot.records[total].values.add("force", reaction.force.z(), scale.force * group.heads.size());
  if (most_pulled != nullptr)
    snapshot.warnings.push_back(
        fmt::format("the pile of \"{}\" at {} is pulled by more than its capacity, which limits only compression",
                    group.given.name, to_text(most_pulled->at)));
}

// The pile is taken as clamped at a quarter of Randolph's critical length, 2 r (E / G)^(2/7), with a head that sways.
void Piles::warn_of_free_length(const Group& group, const Solution& solution, Snapshot& snapshot) const {
  const auto share_of_buckling = [&](const Head& head) {
    if (head.pile.free_length == 0) return 0.0;
    const double stiffer = group.given.material.E / soil_.strata.front().elastic.shear_modulus();
    const double length = head.pile.free_length + head.size.diameter * std::pow(stiffer, 2.0 / 7) / 4;
    const double wave = (group.given.is_hinged ? 2 : 1) * length / std::numbers::pi;
    return head.force()(solution.x) * wave * wave / head.pile.bending_stiffness;
  };
  const Head& worst = *std::ranges::max_element(group.heads, {}, share_of_buckling);
  if (const double share = share_of_buckling(worst); share > 0.05 && !solution.is_mode)
    snapshot.warnings.push_back(fmt::format(
        R"(the pile of "{}" at {} stands {:.3g} above the ground under about {:.0f} % of its buckling load, but piles bend )"
        "by first-order theory in every analysis, so its sway and moments are too small",
        group.given.name, to_text(worst.at), worst.pile.free_length, 100 * share));
}

void Piles::report(const Solution& solution, Snapshot& snapshot) const {
  if (solution.influence) return;
  for (const Group& group : groups_) report(group, solution, snapshot);
  snapshot.applied += applied(solution.loading);
}

Wrench Piles::applied(const model::Loading& loading) const {
  Wrench sum;
  for (const model::PointLoad& load : model_.point_loads)
    if (group_at(load.place) != nullptr)
      sum += Wrench{load.place.at, load.force, load.moment}.times(loading[load.load_case]);
  return sum;
}

void Piles::visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const {
  for (const Group& group : groups_) {
    const Communicator::Range share = communicator_.share(static_cast<int>(group.heads.size()));
    for (const Head& head : std::span(group.heads).subspan(share.begin, share.size())) {
      std::vector<soil::LoadedPile> states;
      states.reserve(solutions.size());
      for (const Solution& solution : solutions) states.push_back(head.loaded(solution));
      const std::vector<double> stations = head.pile.stations();
      for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
        const auto depth = [&](double t) { return std::lerp(stations[i], stations[i + 1], t); };
        field::Stretch stretch{.body = {model::BodyKind::pile, group.index},
                               .point = [&](double t) { return head.point(depth(t)); }};
        for (const soil::LoadedPile& state : states)
          stretch.sections.emplace_back([&](double t) {
            const Vec6 forces = state.forces(depth(t));
            return (field::Section() << state.motion(depth(t)).head<3>(), forces(std::array{2, 0, 1, 5, 3, 4}))
                .finished();
          });
        visit(stretch);
      }
    }
  }
}

void Piles::draw(const Solution& solution, Picture& picture) const {
  if (groups_.empty()) return;
  Piece& piece = picture["piles"];
  piece.cell = Piece::Cell::line;
  piece.fields["displacement"].components = 3;
  const auto add = [&piece](const char* field, double value) { piece.fields[field].values.push_back(value); };
  // The soils of a model share the piece, and all ranks need the same fields.
  const bool has_bending =
      std::ranges::any_of(model_.piles, [this](const auto& group) { return model_.soils[group.soil].is_bonded; });
  for (const char* field : {"axial_force", "shaft_friction", "diameter"}) piece.fields[field];
  for (const char* field : {"shear_force", "moment"})
    if (has_bending) piece.fields[field];
  constexpr int parts = 3;  // of a stretch
  for (const Group& group : groups_) {
    const Communicator::Range share = communicator_.share(static_cast<int>(group.heads.size()));
    for (const Head& head : std::span(group.heads).subspan(share.begin, share.size())) {
      const std::vector<double> stations = soil_.is_bonded ? head.pile.stations() : head.pile.cuts;
      const soil::LoadedPile loaded = head.loaded(solution);
      for (int point = 0; point < (parts + 1) * (std::ssize(stations) - 1); ++point) {
        const int stretch = point / (parts + 1);
        const double s = 1.0 * (point % (parts + 1)) / parts;
        const double depth = std::lerp(stations[stretch], stations[stretch + 1], s);
        const int number = static_cast<int>(piece.points.size());
        if (s > 0) piece.connectivity.insert(piece.connectivity.end(), {number - 1, number});
        piece.points.push_back(head.point(depth));
        for (const double moved : Vec3(loaded.motion(depth).head<3>())) add("displacement", moved);
        const Vec6 forces = loaded.forces(depth);
        add("axial_force", forces[2]);
        add("shaft_friction",
            mean_friction(head.pile, head.amounts(solution), (stations[stretch] + stations[stretch + 1]) / 2, depth));
        add("diameter", head.size.diameter);
        if (!has_bending) continue;
        add("shear_force", forces.head<2>().norm());
        add("moment", forces.segment<2>(3).norm());
      }
    }
  }
}

}  // namespace socle::ground
