#pragma once

#include <socle/problems/assembly/condensed_part.h>
#include <socle/problems/components/traces.h>

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace socle {

class AddedComponent;

/// Bodies that are refined together: floors that are alike, a soil with the slabs on it, a wall, or all members.
struct Group {
  model::BodyKind kind;                 ///< `soil` if it has one
  std::vector<std::vector<int>> slabs;  ///< in sets that are alike
  std::vector<int> soils;
  std::optional<int> wall;
  std::vector<int> additions;

  /// Its slabs or the panels of its wall, in sets that are alike.
  [[nodiscard]] std::vector<std::vector<int>> shells(const model::Connections& connections) const;
};

/// The members, if there are any, come last.
[[nodiscard]] std::vector<Group> groups_of(const model::Model& model, const model::Connections& connections);

/// The components of a group at one level. They serve for as long as the group stays at that level. That of the members
/// is empty, since their elements follow the slabs in which they lie.
struct GroupComponents {
  /// Collective. Throws TooLarge past a size limit.
  GroupComponents(const Group& group, const Setting& setting);

  /// Those of each Part. Parts that are alike follow each other.
  std::vector<std::vector<std::unique_ptr<Component>>> parts;
  std::map<int, ShellComponent*> plates;  ///< as the connections number them
  std::vector<const AddedComponent*> added;
  Couplings couplings;  ///< among them

  /// For each part, once a structure has been made of them.
  std::vector<std::optional<CondensedPart>> condensed;
};

}  // namespace socle
