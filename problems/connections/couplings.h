#pragma once

#include <socle/problems/components/component.h>

#include <socle/problems/components/line_action.h>
#include <functional>
#include <utility>
#include <vector>

namespace socle {

/// A functional of one component's own unknowns.
struct Trace {
  const Component* component;
  LinearForm form;
};

/// What some connections add to the equations of the components that they join.
struct Couplings {
  /// The constraint  B1 u1 - B2 u2 - lambda / stiffness = 0,  with a Lagrange multiplier. Returns its number.
  int tie(Trace first, Trace second, double stiffness = model::rigid) {
    second.form = LinearForm().add(second.form, -1);
    ties.push_back({{std::move(first), std::move(second)}, stiffness});
    return static_cast<int>(ties.size()) - 1;
  }
  /// The same where a wall may take part. `action` is the load that works on the traces.
  int tie(Trace first, Trace second, LineAction action, double stiffness = model::rigid) {
    if (first.component->body().kind == model::BodyKind::wall || second.component->body().kind == model::BodyKind::wall)
      wall_actions.emplace_back(static_cast<int>(ties.size()), std::move(action));
    return tie(std::move(first), std::move(second), stiffness);
  }
  /// The same between a trace and the fixed ground.
  int hold(Trace trace) {
    ties.push_back({{std::move(trace)}});
    return static_cast<int>(ties.size()) - 1;
  }

  /// Defines an imported unknown as a trace of another component.
  void import(const Component& into, int unknown, Trace trace) {
    imports.push_back({&into, unknown, std::move(trace)});
  }
  /// Defines it as a mix of the forces that ties put on their first traces. `forces` is a form of the ties' numbers.
  void import_forces(const Component& into, int unknown, const LinearForm& forces) {
    imports.push_back({&into, unknown, {nullptr, LinearForm().add(forces, -1)}});
  }

  struct Import {
    const Component* into;
    int unknown;
    Trace trace;  ///< without a component, of the multipliers
  };
  /// The pressure under a plate, which follows from the state of its ground.
  struct Bedding {
    const Component* plate;
    const Component* ground;
    std::function<ContactPressure(const Solution& of_ground)> pressure;
  };

  struct Tie {
    std::vector<Trace> traces;  ///< they add up to the expansions
    double stiffness = model::rigid;
    std::vector<Settlement> expansions;
  };

  std::vector<Tie> ties;
  std::vector<std::pair<int, LineAction>> wall_actions;  ///< by tie
  std::vector<std::array<int, 3>> diaphragm_ties;        ///< of ux, uy and rz, between the frame and a rigid slab
  std::vector<Import> imports;
  std::vector<Bedding> beddings;
};

}  // namespace socle
