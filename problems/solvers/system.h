#pragma once

#include <socle/problems/model/model.h>
#include <socle/problems/solvers/linear_form.h>
#include <socle/problems/solvers/matrix_entries.h>

#include <optional>
#include <string>
#include <vector>

namespace socle {

/// What an unknown measures. Each `force` (a contact pressure, the force in a link) enters through a flexibility, as
/// a negative semi-definite block, and so accounts for exactly one negative pivot.
enum class Unknown : char { displacement, rotation, force };

/// A settlement that acts in one load case.
struct Settlement {
  int load_case = 0;
  double value = 0;
  int line = 0;  ///< in the model file
};

/// A rigid or elastic restraint on a linear functional. Its force is an unknown:
///
///     form(x) + force / stiffness = settlement
struct Link {
  LinearForm form;
  double stiffness = model::rigid;
  std::optional<Settlement> settlement;
  int unknown = 0;  ///< holds minus the force, which keeps the matrix symmetric

  enum class Role : char {
    equation,  ///< solved with the other unknowns
    fixes,     ///< rigid, on a single unknown, which is eliminated
    redundant  ///< rigid, and implied by other rigid links: it takes no force
  };
  Role role = Role::equation;
};

/// The unknowns of all bodies and the links between them. Every rank makes the same calls, in the same order.
class System {
 public:
  /// `length` is the model's size, by which rotations compare with displacements.
  explicit System(double length) : length_(length) {}

  /// Each returns the first of the new, consecutive unknowns.
  int add_unknowns(int count, Unknown kind);
  int add_unknowns(const std::vector<Unknown>& kinds);

  /// Returns the first of `count` new entries of the contact state, each 0 at the start of an analysis.
  int add_contacts(int count);

  /// Holds `form` with a positive, possibly infinite, stiffness, and returns the link's number. A wide form costs one
  /// row, not a dense block. Of rigid links that imply each other, those on a single unknown take the force, then the
  /// earliest.
  int link(LinearForm form, double stiffness = model::rigid, const std::optional<Settlement>& settlement = {});

  /// Ends the declarations and gives each link its role. Throws InputError if a settlement contradicts a rigid link.
  void close();

  [[nodiscard]] int size() const { return static_cast<int>(kinds_.size()); }
  [[nodiscard]] int contacts() const { return contacts_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] Unknown kind(int unknown) const { return kinds_[unknown]; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }

  /// The force that a link puts on the structure, in the direction of its form.
  [[nodiscard]] double force(int link, const Vector& x) const { return -x[links_[link].unknown]; }

 private:
  double length_;
  std::vector<Unknown> kinds_;
  std::vector<Link> links_;
  int contacts_ = 0;
};

}  // namespace socle
