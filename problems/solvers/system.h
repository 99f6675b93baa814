#pragma once

#include <socle/problems/model/model.h>
#include <socle/problems/solvers/linear_form.h>
#include <socle/problems/solvers/matrix_entries.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace socle {

/// What an unknown measures. Each `force` (a contact pressure, a Lagrange multiplier) enters through a flexibility, as
/// a negative semi-definite block, and so accounts for exactly one negative pivot. An `imported` unknown has no
/// equation: a connection defines it as a trace of another component, or as a multiplier. Until then it is 0.
enum class Unknown : char { displacement, rotation, force, imported };

/// A settlement that acts in one load case.
struct Settlement {
  int load_case = 0;
  double value = 0;
  int line = 0;  ///< in the model file
};

/// A rigid or elastic constraint on a linear functional, enforced by a Lagrange multiplier:
///
///     form(x) - multiplier / stiffness = settlement
///
/// The multiplier is minus the force on the structure, which keeps the matrix symmetric.
struct Constraint {
  LinearForm form;
  double stiffness = model::rigid;
  std::optional<Settlement> settlement;
  int multiplier = 0;  ///< its unknown

  enum class Role : char {
    equation,  ///< solved with the other unknowns
    fixes,     ///< rigid, on a single unknown, which is eliminated
    redundant  ///< rigid, and implied by other rigid constraints: it takes no force
  };
  Role role = Role::equation;
  /// Further parts of the right side: the free expansion of a rigid arm.
  std::vector<Settlement> expansions;
};

/// Unknowns and the constraints on them: those of one component, or of several together. Every rank makes the same
/// calls, in the same order.
class System {
 public:
  /// `length` is the model's size, by which rotations compare with displacements.
  explicit System(double length) : length_(length) {}

  /// Each returns the first of the new, consecutive unknowns.
  int add_unknowns(int count, Unknown kind);
  int add_unknowns(const std::vector<Unknown>& kinds);
  /// Those of a closed system, with its constraints and contacts.
  int append(const System& part);

  /// Returns the first of `count` new entries of the contact state, each 0 at the start of an analysis.
  int add_contacts(int count);

  /// Holds `form` with a positive, possibly infinite, stiffness, and returns the constraint's number. A wide form costs
  /// one row, not a dense block. Of rigid constraints that imply each other, those that were closed earlier take the
  /// force, then those on a single unknown, then the earliest.
  int constrain(LinearForm form, double stiffness = model::rigid, const std::optional<Settlement>& settlement = {},
                std::vector<Settlement> expansions = {});

  /// Gives each new constraint its role. Throws InputError if a settlement contradicts a rigid constraint.
  void close();

  /// The system of some of the unknowns. `index_of[i]` numbers unknown `first + i` in ascending order, or is -1. A
  /// constraint goes with its multiplier, and loses its terms on the other unknowns.
  [[nodiscard]] System restricted(std::span<const int> index_of, int first = 0) const;

  [[nodiscard]] int size() const { return static_cast<int>(kinds_.size()); }
  [[nodiscard]] int contacts() const { return contacts_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] Unknown kind(int unknown) const { return kinds_[unknown]; }
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }

  /// Makes the unknowns alike in size: 1 for a displacement, the length for a rotation, and 0 for the rest.
  [[nodiscard]] Vector weights() const;

  /// The force that a constraint puts on the structure, in the direction of its form.
  [[nodiscard]] double force(int constraint, const Vector& x) const { return -x[constraints_[constraint].multiplier]; }

  /// Adds the right sides of the constraints.
  void add_settlements(const model::Loading& loading, Vector& right_side) const;

 private:
  double length_;
  std::vector<Unknown> kinds_;
  std::vector<Constraint> constraints_;
  std::size_t closed_ = 0;  ///< the constraints that have their role
  int contacts_ = 0;
};

}  // namespace socle
