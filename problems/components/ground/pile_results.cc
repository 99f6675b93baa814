// The part of Piles that reads a solution.
#include <fmt/format.h>
#include <socle/elements/soil/layers.h>
#include <socle/problems/components/ground/piles.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::ground {

Piles::Largest Piles::largest(const Group& group, const Solution& solution) {
  Largest result;
  for (const Head& head : group.heads) {
    // A pile that only follows the ground has no force at its head, but some further down.
    const double midway = head.pile.axial_forces(head.size.length / 2).dot(head.amounts(solution));
    result.force = std::max(
        {result.force, std::abs(head.force(solution.x)), std::abs(midway), std::abs(head.base_force()(solution.x))});
    result.uz = std::max(result.uz, std::abs(head.uz(solution.x)));
  }
  return result;
}

std::optional<double> Piles::force_under(int slab, const Solution& solution) const {
  std::optional<double> sum;
  for (const Group& group : groups_)
    for (const Head& head : group.heads)
      if (head.slab == slab) sum = sum.value_or(0) + head.force(solution.x);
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
      probes[probe].add("influence", -head.uz(solution.x), scale.uz);
      continue;
    }
    for (const std::string_view dof : model::dof_names)
      probes[probe].add(dof, dof == "uz" ? head.uz(solution.x) : 0, dof == "uz" ? scale.uz : 0);
    probes[probe].add("force", head.force(solution.x), scale.force);
    probes[probe].add("base_force", head.base_force()(solution.x), scale.force);
  }
}

void Piles::report(const Group& group, const Solution& solution, Snapshot& snapshot) const {
  constexpr int stations = 10;
  const Largest scale = largest(group, solution);
  const std::string path = "piles/" + group.given.name;
  Wrench& reaction = snapshot.reactions[group.given.name].total;
  if (group.heads.size() == 1) reaction.at << group.heads.front().at, z_;
  const std::size_t total = snapshot.records.size();
  snapshot.records.push_back({path});
  const Head* most_pulled = nullptr;  // of those past their capacity
  for (std::size_t i = 0; i < group.heads.size(); ++i) {
    const Head& head = group.heads[i];
    reaction += {{head.at.x(), head.at.y(), z_}, {0, 0, head.force(solution.x)}};
    if (head.size.capacity && -head.force(solution.x) > *head.size.capacity &&
        (most_pulled == nullptr || head.force(solution.x) < most_pulled->force(solution.x)))
      most_pulled = &head;
    Record record{fmt::format("{}/each/{}", path, i), {}, head.at};
    record.values.add("force", head.force(solution.x), scale.force);
    record.values.add("base_force", head.base_force()(solution.x), scale.force);
    record.values.add("uz", head.uz(solution.x), scale.uz);
    snapshot.records.push_back(record);
    for (int station = 0; station <= stations; ++station) {
      const double depth = head.size.length * station / stations;
      Values& values = snapshot.records.emplace_back(Record{fmt::format("{}/axial/{}", record.path, station)}).values;
      values.add("depth", depth);
      values.add("force", head.pile.axial_forces(depth).dot(head.amounts(solution)));
    }
  }
  snapshot.records[total].values.add("force", reaction.force.z(), scale.force * group.heads.size());
  if (most_pulled != nullptr)
    snapshot.warnings.push_back(
        fmt::format("the pile of \"{}\" at {} is pulled by more than its capacity, which limits only compression",
                    group.given.name, to_text(most_pulled->at)));
}

void Piles::report(const Solution& solution, Snapshot& snapshot) const {
  if (solution.influence) return;
  for (const Group& group : groups_) report(group, solution, snapshot);
  snapshot.applied += applied(solution.loading);
}

Wrench Piles::applied(const model::Loading& loading) const {
  Wrench sum;
  for (const model::PointLoad& load : model_.point_loads)
    if (group_at(load.place) != nullptr) sum += {load.place.at, loading[load.load_case] * load.force};
  return sum;
}

void Piles::visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const {
  for (const Group& group : groups_) {
    const Communicator::Range share = communicator_.share(static_cast<int>(group.heads.size()));
    for (const Head& head : std::span(group.heads).subspan(share.begin, share.size()))
      for (std::size_t i = 0; i + 1 < head.pile.cuts.size(); ++i) {
        const auto depth = [&](double t) { return std::lerp(head.pile.cuts[i], head.pile.cuts[i + 1], t); };
        field::Stretch stretch{.body = {model::BodyKind::pile, group.index},
                               .point = [&](double t) { return Vec3(head.at.x(), head.at.y(), z_ - depth(t)); }};
        for (const Solution& solution : solutions)
          stretch.sections.emplace_back([&, amounts = head.amounts(solution), uz = head.uz(solution.x)](double t) {
            field::Section section = field::Section::Zero();
            section[2] = uz + head.pile.shortening(depth(t)).dot(amounts);
            section[3] = head.pile.axial_forces(depth(t)).dot(amounts);
            return section;
          });
        visit(stretch);
      }
  }
}

void Piles::draw(const Solution& solution, Picture& picture) const {
  if (groups_.empty()) return;
  Piece& piece = picture["piles"];
  piece.cell = Piece::Cell::line;
  Piece::Field& displacement = piece.fields["displacement"];
  displacement.components = 3;
  std::vector<double>& axial_force = piece.fields["axial_force"].values;
  std::vector<double>& friction = piece.fields["shaft_friction"].values;
  std::vector<double>& diameter = piece.fields["diameter"].values;
  constexpr int parts = 3;  // of a segment
  for (const Group& group : groups_) {
    const Communicator::Range share = communicator_.share(static_cast<int>(group.heads.size()));
    for (int i = share.begin; i < share.end; ++i) {
      const Head& head = group.heads[i];
      const std::vector<double>& cuts = head.pile.cuts;
      const Vector amounts = head.amounts(solution);
      const double uz = head.uz(solution.x);
      for (int point = 0; point < (parts + 1) * (std::ssize(cuts) - 1); ++point) {
        const int segment = point / (parts + 1);
        const double s = 1.0 * (point % (parts + 1)) / parts;
        const double depth = std::lerp(cuts[segment], cuts[segment + 1], s);
        const double shaft = std::numbers::pi * head.size.diameter * (cuts[segment + 1] - cuts[segment]);
        const int number = static_cast<int>(piece.points.size());
        if (s > 0) piece.connectivity.insert(piece.connectivity.end(), {number - 1, number});
        piece.points.emplace_back(head.at.x(), head.at.y(), z_ - depth);
        displacement.values.insert(displacement.values.end(), {0, 0, uz + head.pile.shortening(depth).dot(amounts)});
        axial_force.push_back(head.pile.axial_forces(depth).dot(amounts));
        friction.push_back(soil::legendre(s).dot(amounts.segment<3>(3 * segment)) / shaft);
        diameter.push_back(head.size.diameter);
      }
    }
  }
}

}  // namespace socle::ground
