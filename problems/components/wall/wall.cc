#include <fmt/format.h>
#include <socle/problems/components/wall/cuts.h>
#include <socle/problems/components/wall/fields.h>
#include <socle/problems/components/wall/picture.h>
#include <socle/problems/components/wall/probes.h>
#include <socle/problems/components/wall/wall.h>
#include <socle/problems/model/edge_runs.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <cmath>

namespace socle {
namespace wall {
namespace {

/// Each rank then holds at most 3.2 GB of the matrix.
int most_nodes(const Communicator& communicator) { return static_cast<int>(10'000 * std::sqrt(communicator.size())); }

class Wall : public Component {
 public:
  Wall(const Setting& setting, int index)
      : Component(setting, {model::BodyKind::wall, index}),
        communicator_(setting.communicator),
        layout_(setting.model, index),
        mesh_(layout_, setting.level, setting.model.limit(most_nodes(communicator_))),
        conditions_(layout_, mesh_),
        first_unknown_(system_.add_unknowns(3, Unknown::displacement)) {}

  [[nodiscard]] int inner_unknowns() const override { return conditions_.unknowns() - 3; }

  void add_stiffness(const Contact&, MatrixEntries& matrix) const override {
    for (int i = first_unknown_; i < first_unknown_ + 3 && communicator_.is_first(); ++i)
      matrix.add(i, i, layout_.sheet.shear);
  }
  void add_influence_load(const model::ProbeQuantity&, Vector&) const override {}

  void add_rigid_motions(RigidMotions& rigid) const override {
    // With this lever, a turn about any point of the wall is more turn than translation, and is named as one.
    const double lever = layout_.size;
    const std::array directions{0, 2, 4};
    for (int i = 0; i < 3; ++i)
      rigid.motions.push_back(
          {LinearForm::of(first_unknown_ + i), layout_.title(), layout_.global(Vec2::Zero()), directions[i]});
    const auto hold = [&](const Restraint& restraint, const Vec2& at) {
      const Vec3 work = resultant_of(restraint.direction, at / lever);
      LinearForm& form = rigid.held.emplace_back();
      for (int i = 0; i < 3; ++i) form.add(first_unknown_ + i, work[i]);
    };
    for (const Node& node : conditions_.nodes) {
      for (const Restraint& restraint : node.hold.rigid) hold(restraint, node.at);
      for (const Restraint& restraint : node.hold.springs) hold(restraint, node.at);
    }
    for (const BearingForce& force : conditions_.bearing_forces) {
      Vec2 middle = Vec2::Zero();
      for (const int j : force.nodes) middle += conditions_.nodes[j].weight / force.width * conditions_.nodes[j].at;
      hold(force.restraint, middle);
    }
  }

  void read_probes(const Solution& solution, bool /*with_scales*/, std::vector<Values>& probes) const override {
    const Response response = respond(solution);
    // Each rank reads some probes. A sum then shares them, as value and scale for each quantity.
    const std::size_t width = 2 * probe_quantities.size();
    std::vector<double> shared(width * layout_.probes.size());
    const auto [begin, end] = communicator_.share(static_cast<int>(layout_.probes.size()));
    std::size_t next = begin * width;
    for (int i = begin; i < end; ++i)
      for (const auto& [name, value] :
           read_point(response, layout_.local(layout_.model.probes[layout_.probes[i]].place.at)).entries) {
        shared[next++] = value.value;
        shared[next++] = value.scale;
      }
    communicator_.sum(shared);
    for (std::size_t i = 0; i < layout_.probes.size(); ++i) {
      Values values;
      for (std::size_t k = 0; k < probe_quantities.size(); ++k) {
        const double value = shared[i * width + 2 * k];
        const double scale = shared[i * width + 2 * k + 1];
        if (!solution.influence) values.add(probe_quantities[k], value, scale);
        if (solution.influence && probe_quantities[k] == "uz")
          values.add("influence", std::isfinite(value) ? 0 - value : value, scale);
      }
      probes[layout_.probes[i]] = std::move(values);
    }
  }

  void report(const Solution& solution, Snapshot& snapshot) const override {
    for (const auto* warnings : {&layout_.warnings, &conditions_.warnings})
      snapshot.warnings.insert(snapshot.warnings.end(), warnings->begin(), warnings->end());
    warn_of_infinities(snapshot);
    if (solution.influence) return;
    const Vector factors = factors_of(solution);
    snapshot.applied += layout_.wrench(conditions_.applied * factors);
    add_reactions(factors, snapshot);
    add_cut_records(respond(solution), communicator_, snapshot.records);
  }

  [[nodiscard]] Wrench applied(const model::Loading& loading) const override {
    return layout_.wrench(conditions_.applied * factors_of({.loading = loading}));
  }
  [[nodiscard]] std::optional<field::Outlook> outlook(const Solution& solution) const override {
    return outlook_of(respond(solution));
  }
  [[nodiscard]] field::Sheet field_sheet() const override { return sheet_of(layout_, mesh_, setting_.level); }
  [[nodiscard]] field::PlaneField plane_field(const Solution& solution) const override {
    return field_of(std::make_shared<const Response>(respond(solution)));
  }

  void draw(const Solution& solution, Picture& picture) const override {
    const Response response = respond(solution);
    communicator_.run_collectively([&] {
      if (!canvas_) canvas_.emplace(layout_, mesh_, communicator_);
      canvas_->draw(response, solution.influence.has_value(), picture["walls"]);
    });
  }

 private:
  /// Solved when first asked for, by when a mechanism has been refused by name.
  const Answers& answers() const {
    if (answers_) return *answers_;
    const Phase phase("boundary elements");
    return answers_.emplace(solve_cases(layout_, mesh_, conditions_, communicator_));
  }

  [[nodiscard]] Vector factors_of(const Solution& solution) const {
    Vector factors = Vector::Zero(layout_.cases());
    std::ranges::copy(solution.loading, factors.begin());
    if (!solution.influence) return factors;
    const auto source = std::ranges::find_if(layout_.influences, [&](const model::ProbeQuantity& known) {
      return known.probe == solution.influence->probe && known.quantity == solution.influence->quantity;
    });
    if (source != layout_.influences.end())
      factors[std::ssize(layout_.model.cases) + (source - layout_.influences.begin())] = 1;
    return factors;
  }

  [[nodiscard]] Response respond(const Solution& solution) const {
    return {layout_, mesh_, conditions_, answers(), factors_of(solution)};
  }

  void warn_of_infinities(Snapshot& snapshot) const {
    for (const int probe : layout_.probes) {
      std::vector<std::string_view> names;
      for (const auto& [name, value] : snapshot.probes[probe].entries)
        if (!std::isfinite(value.value) && name != "angle1") names.emplace_back(name);
      if (names.empty()) continue;
      snapshot.warnings.push_back(fmt::format(
          "probe \"{}\": theory makes {} infinite there, at a point load, a singular corner or the end of a load or "
          "support of {}; move the probe, or design from a cut",
          layout_.model.probes[probe].name, fmt::join(names, ", "), layout_.title()));
    }
  }

  void add_reactions(const Vector& factors, Snapshot& snapshot) const {
    const auto wrench = [&](const std::map<int, Matrix>& accounts, int key) {
      const auto found = accounts.find(key);
      return layout_.wrench(found == accounts.end() ? Vec3::Zero() : Vec3(found->second * factors));
    };
    Reaction& own = snapshot.reactions[layout_.wall.name];
    for (int edge = 0; edge < std::ssize(layout_.wall.edges); ++edge) own.total += wrench(answers().by_edge, edge);
    for (const model::EdgeRun& run : model::edge_runs(layout_.wall)) {
      if (layout_.wall.outline.is_circle || !answers().by_edge.contains(run.first)) continue;
      Wrench sum = wrench(answers().by_edge, run.first);
      for (int edge = run.first + 1; edge < run.end; ++edge) sum += wrench(answers().by_edge, edge);
      const Vec3 middle = layout_.global(run.middle(layout_.wall.outline) - layout_.origin);
      own.parts["edges"].push_back({middle, sum.about(middle)});
    }
    const std::vector<model::Support>& supports = layout_.model.supports;
    for (int support = 0; support < std::ssize(supports); ++support)
      if (supports[support].on == layout_.body && supports[support].places.empty())
        snapshot.reactions[supports[support].name].total += wrench(answers().by_support, support);
    for (int bearing = 0; bearing < std::ssize(layout_.bearings); ++bearing) {
      const model::Support& support = supports[layout_.bearings[bearing].support];
      const Vec3& place = support.places[layout_.bearings[bearing].place].at;
      const Wrench part = wrench(answers().by_bearing, bearing).about(place);
      Reaction& reaction = snapshot.reactions[support.name];
      if (support.places.size() == 1) reaction.total.at = place;
      reaction.total += part;
      if (support.listed) reaction.parts["each"].push_back({place, part});
    }
  }

  Communicator communicator_;
  Layout layout_;
  Mesh mesh_;
  Conditions conditions_;
  int first_unknown_;
  mutable std::optional<Answers> answers_;
  mutable std::optional<Canvas> canvas_;
};

}  // namespace
}  // namespace wall

std::unique_ptr<Component> make_wall(const Setting& setting, int index) {
  return std::make_unique<wall::Wall>(setting, index);
}

}  // namespace socle
