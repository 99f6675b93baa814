#include <fmt/format.h>
#include <socle/meshes/member_mesh.h>
#include <socle/problems/components/frame/layout.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>
#include <cassert>

#include <socle/problems/components/frame/rib_bubble.h>
#include <algorithm>
#include <cmath>
#include <map>

namespace socle::frame {
namespace {

constexpr int most_refined_cells_in_a_stretch = 2048;

using Fractions = std::vector<double>;

/// Appends the nodes of `count` equal elements, without the first.
void extend(Fractions& nodes, double end, int count) {
  const double start = nodes.back();
  for (int i = 1; i < count; ++i) nodes.push_back(start + (end - start) * i / count);
  nodes.push_back(end);
}

/// Exactly `divisions` elements, shared out by length, but at least one between any two stops.
std::vector<int> share_divisions(const std::vector<model::MemberStop>& stops, int divisions) {
  std::vector<int> counts(stops.size() - 1, 1);
  const auto length = [&](std::size_t i) { return (stops[i + 1].fraction - stops[i].fraction) / counts[i]; };
  std::multimap<double, std::size_t, std::greater<>> longest;
  for (std::size_t i = 0; i < counts.size(); ++i) longest.emplace(length(i), i);
  for (auto total = std::ssize(counts); total < divisions; ++total) {
    const std::size_t i = longest.extract(longest.begin()).mapped();
    ++counts[i];
    longest.emplace(length(i), i);
  }
  return counts;
}

/// Decides where the nodes of the members lie.
class Divider {
 public:
  Divider(const Setting& setting, const RibStations& rib_stations)
      : setting_(setting),
        model_(setting.model),
        rib_stations_(rib_stations),
        kinks_(model_.members.size()),
        probes_(model_.members.size()) {
    for (const model::LineLoad& load : model_.line_loads)
      if (load.on.kind == model::BodyKind::member)
        for (const double end : load.range) kinks_[load.on.index].push_back(end);
    for (std::size_t m = 0; m < model_.members.size(); ++m) {
      for (const auto& station : model_.members[m].sections.stations()) kinks_[m].push_back(station.at);
      std::sort(kinks_[m].begin(), kinks_[m].end());
    }
    place_influence_nodes();
  }

  [[nodiscard]] bool is_rib(int member, int stop) const { return rib_stations_.contains({member, stop}); }
  [[nodiscard]] bool is_in_joint(int member, int stop) const {
    return setting_.connections.rigid_stretches.contains({member, stop});
  }

  /// The nodes of each stretch between stops, as fractions of the member.
  [[nodiscard]] std::vector<Fractions> divide(int member) const {
    const std::vector<model::MemberStop>& stops = setting_.connections.stops[member];
    const std::optional<int> divisions = model_.members[member].divisions;
    const std::vector<int> counts = divisions ? share_divisions(stops, *divisions) : std::vector<int>();
    std::vector<Fractions> stretches;
    for (int i = 0; i + 1 < std::ssize(stops); ++i) {
      const double start = stops[i].fraction;
      const double end = stops[i + 1].fraction;
      Fractions& nodes = stretches.emplace_back(1, start);
      if (model_.members[member].is_bar()) {
        nodes.push_back(end);
        continue;
      }
      if (divisions || is_in_joint(member, i)) {
        extend(nodes, end, divisions ? counts[i] : 1);
      } else if (is_rib(member, i)) {
        nodes = rib_stations_.at({member, i});
        for (double& t : nodes) t = start + t * (end - start);
      } else {
        divide_freely(member, end, nodes);
      }
      for (const double t : probes_[member])
        if (const auto after = std::lower_bound(nodes.begin(), nodes.end(), t);
            after != nodes.begin() && after != nodes.end() && apart(member, t, *after) &&
            apart(member, *(after - 1), t))
          nodes.insert(after, t);
    }
    return stretches;
  }

 private:
  [[nodiscard]] bool apart(int member, double first, double second) const {
    return (second - first) * model_.members[member].axis.length() > model_.reach();
  }

  /// Influence values are exact at nodes, and the line of a section force has a kink or a jump at its source.
  void place_influence_nodes() {
    for (const model::Analysis& analysis : model_.analyses)
      for (int p = 0; analysis.influence && p < std::ssize(model_.probes); ++p) {
        const model::Place& place = model_.probes[p].place;
        if (place.body.kind != model::BodyKind::member) continue;
        Fractions& nodes = probes_[place.body.index];
        nodes.push_back(place.fraction);
        if (p == analysis.influence->probe) nodes.insert(nodes.end(), {place.fraction - 0.005, place.fraction + 0.005});
      }
  }

  void divide_freely(int member, double end, Fractions& nodes) const {
    if (setting_.divide_members)
      for (const double kink : kinks_[member])
        if (apart(member, nodes.back(), kink) && apart(member, kink, end))
          extend(nodes, kink, count(member, kink - nodes.back()));
    extend(nodes, end, count(member, end - nodes.back()));
  }

  /// The number of elements on a part of a member.
  [[nodiscard]] int count(int member, double part) const {
    const MemberAxis& axis = model_.members[member].axis;
    const auto whole = [part](double along_member) { return std::max(1.0, std::ceil(part * along_member - 1e-6)); };
    const double for_arc = axis.angle() / 0.4;
    if (!setting_.divide_members) return static_cast<int>(whole(for_arc));
    if (model_.mesh.size) return static_cast<int>(whole(std::max(for_arc, axis.length() / *model_.mesh.size)));
    // The error falls with the fourth power of the length.
    const double fineness = std::pow(1e-3 / model_.mesh.tolerance, 0.25);
    // Members are cheap beside a slab, so they should not be what asks for one more level.
    const double least = setting_.connections.shells.empty() ? 2 : 4;
    const double count = whole(std::max(least, for_arc) * std::clamp(fineness, 1.0, 16.0)) * std::exp2(setting_.level);
    if (count > most_refined_cells_in_a_stretch)
      throw TooLarge(fmt::format("member \"{}\" would pass the limit of {} elements between joints",
                                 model_.members[member].name, most_refined_cells_in_a_stretch));
    return static_cast<int>(count);
  }

  const Setting& setting_;
  const model::Model& model_;
  const RibStations& rib_stations_;
  std::vector<Fractions> kinks_, probes_;
};

/// The stiffness above which an element's strain keeps fewer than six digits.
double stiffness_limit(const Setting& setting) {
  const model::Model& model = setting.model;
  std::vector<double> bending;
  for (const model::Member& member : model.members) {
    const beam::SectionProperties section = member.sections.properties_at(0.5);
    if (!member.is_bar()) bending.push_back(member.material.E * std::min(section.Iy, section.Iz));
  }
  if (bending.empty()) return model::rigid;
  const auto median = bending.begin() + (std::ssize(bending) - 1) / 2;
  std::nth_element(bending.begin(), median, bending.end());
  double softest = *median / std::pow(model.size, 3);
  const auto include_springs = [&](const model::Restraints& springs) {
    for (int dof = 0; dof < 6; ++dof)
      if (springs[dof] > 0) softest = std::min(softest, springs[dof] / (dof < 3 ? 1 : model.size * model.size));
  };
  for (const model::Member& member : model.members)
    for (const model::Restraints& end : member.ends) include_springs(end);
  for (const model::Support& support : model.supports)
    if (support.on.kind == model::BodyKind::member) include_springs(support.stiffness);
  // Rounding moves a buckling factor by 1e-16 n^4, where a member of n elements has the ratio 12 n^3.
  const double ratio = setting.divide_members ? 12 * std::pow(1e15 * model.mesh.tolerance, 0.75) : 1e10;
  return std::min(ratio, 1e10) * softest;
}

double greatest_stiffness(const model::Member& member, const Cell& cell) {
  const beam::SectionProperties section = member.sections.properties_at(cell.fraction(0.5));
  const double length = (cell.ends[1] - cell.ends[0]).norm();
  return member.material.E / length * std::max(section.A, 12 * std::max(section.Iy, section.Iz) / (length * length));
}

void append_unknowns(std::vector<int>& unknowns, int first, int count) {
  for (int i = 0; i < count; ++i) unknowns.push_back(first + i);
}

void number(const Setting& setting, const MemberMesh& mesh, System& system, Layout& layout) {
  std::vector<Unknown> kinds;
  for (const bool rotation : mesh.is_rotation) kinds.push_back(rotation ? Unknown::rotation : Unknown::displacement);
  system.add_unknowns(kinds);
  for (auto numbers = mesh.cells.begin(); Cell & cell : layout.cells) {
    if (cell.is_bar) continue;
    cell.unknowns.assign(numbers->begin(), numbers->end());
    ++numbers;
    for (const bool released : cell.released) {
      if (!released) continue;
      append_unknowns(cell.unknowns, system.add_unknowns(3, Unknown::displacement), 3);
      append_unknowns(cell.unknowns, system.add_unknowns(3, Unknown::rotation), 3);
    }
  }
  const double limit = stiffness_limit(setting);
  for (Cell& cell : layout.cells) {
    cell.stiff = !cell.is_bar && greatest_stiffness(setting.model.members[cell.member], cell) > limit;
    if (cell.stiff) append_unknowns(cell.unknowns, system.add_unknowns(beam::n_basic, Unknown::force), beam::n_basic);
  }
}

/// Nodes follow the member's axis, shifted so that the chain ends exactly on its joints.
Chain chain_through(const Setting& setting, int member, int stop, const Fractions& nodes) {
  const MemberAxis& axis = setting.model.members[member].axis;
  const std::vector<model::MemberStop>& stops = setting.connections.stops[member];
  Chain chain{.joints = {stops[stop].joint, stops[stop + 1].joint}};
  const Vec3& first = setting.connections.joints[chain.joints[0]];
  const Vec3& last = setting.connections.joints[chain.joints[1]];
  const Vec3 first_shift = first - axis.point(nodes.front());
  const Vec3 last_shift = last - axis.point(nodes.back());
  for (const double t : nodes) {
    const double along = (t - nodes.front()) / (nodes.back() - nodes.front());
    chain.points.emplace_back(axis.point(t) + (1 - along) * first_shift + along * last_shift);
  }
  chain.points.front() = first;
  chain.points.back() = last;
  return chain;
}

}  // namespace

Layout lay_out(const Setting& setting, const RibStations& rib_stations, System& system) {
  const model::Model& model = setting.model;
  Layout layout;
  assert(!model.members.empty());
  const Divider divider(setting, rib_stations);
  std::vector<Chain> chains;
  for (int m = 0; m < std::ssize(model.members); ++m) {
    std::vector<int>& at_stop = layout.cell_at_stop.emplace_back(1, static_cast<int>(layout.cells.size()));
    for (const Fractions& nodes : divider.divide(m)) {
      const int stop = static_cast<int>(at_stop.size()) - 1;
      Chain chain = chain_through(setting, m, stop, nodes);
      for (std::size_t i = 0; i + 1 < nodes.size(); ++i)
        layout.cells.push_back({.member = m,
                                .span = {nodes[i], nodes[i + 1]},
                                .ends = {chain.points[i], chain.points[i + 1]},
                                .is_linear = divider.is_in_joint(m, stop),
                                .in_joint = divider.is_in_joint(m, stop)});
      at_stop.push_back(static_cast<int>(layout.cells.size()));
      layout.cells.back().is_bar = model.members[m].is_bar();
      if (!model.members[m].is_bar())
        chains.push_back(std::move(chain));
      else
        for (const int joint : chain.joints)
          append_unknowns(layout.cells.back().unknowns, Layout::joint_unknown(joint), 6);
    }
    layout.cells[at_stop.front()].released[0] = model.members[m].ends[0] != model::all_rigid;
    layout.cells.back().released[1] = model.members[m].ends[1] != model::all_rigid;
    if (const int limit = model.limit(model::limits::elements); std::ssize(layout.cells) > limit)
      throw TooLarge(
          fmt::format("the members would pass the limit of {} elements{}", limit, model::limits::how_to_raise));
  }
  number(setting, mesh_members(chains, static_cast<int>(setting.connections.joints.size())), system, layout);
  for (int index = 0; const model::Shell& shell : setting.connections.shells) {
    for (const model::Rib& rib : shell.ribs) {
      const std::vector<int>& at_stop = layout.cell_at_stop[rib.member];
      for (int c = at_stop[rib.first_stop]; c < at_stop[rib.first_stop + 1]; ++c) {
        layout.cells[c].rib_forces[index] = system.add_unknowns(rib_force_count(shell), Unknown::imported);
        layout.cells[c].is_linear |= !shell.plate.is_elastic;
        if (shell.plate.is_elastic)
          layout.cells[c].bubbles[index] = system.add_unknowns(RibBubble::size, Unknown::displacement);
      }
    }
    ++index;
  }
  return layout;
}

}  // namespace socle::frame
