#pragma once

#include <socle/problems/components/shell/fe/integration.h>
#include <socle/problems/components/shell/line_reactions.h>

#include <map>
#include <vector>

namespace socle::shell {

/// The edges and walls of a finite-element slab: constraints on the dofs of rigid ones, and springs.
class LineSupports {
 public:
  LineSupports(const Plan& plan, const std::vector<Landmark>& landmarks, const Space& space, System& system);

  void add_stiffness(MatrixEntries& matrix) const;
  /// Functionals that the springs resist.
  void add_held(std::vector<LinearForm>& held) const;
  /// `free` are the derivatives that cause no moment.
  void add_reactions(const Vector& x, const plate::Jet& free, LineReactions& reactions) const;

 private:
  /// A constraint on weights . (w, dw/dx, dw/dy) at a point.
  struct Hold {
    int constraint;
    int line;
    Vec2 at;
    Motion weights;
  };
  struct Spring {
    int line;
    Restraint restraint;
    CellRule rule;
  };

  /// A side on a rigid line that ends where the lines must share the force of one vertex.
  struct End {
    int line, cell, side, corner;
  };

  void find_ends(const std::vector<Landmark>& landmarks);
  [[nodiscard]] Motion share_of(const End& end, const Vector& x, const plate::Jet& free) const;
  void hold_corner(int line, const Restraint& restraint, const Cell& cell, int corner, System& system);
  void hold_side(int line, const Restraint& restraint, const Cell& cell, int side, System& system);
  void hold(int line, const Restraint& restraint, const LinearForm& form, const Vec2& at, const Motion& weights,
            System& system);
  [[nodiscard]] Motion weights_at(const Spring& spring, int point) const;

  const Plan& plan_;
  const Space& space_;
  const System& system_;
  std::vector<Hold> holds_;
  std::map<int, bool> is_settled_;  ///< for each unknown that is fixed
  std::vector<Spring> springs_;
  std::vector<End> ends_;
};

}  // namespace socle::shell
