#pragma once

#include <socle/problems/assembly/structure.h>

#include <map>
#include <memory>
#include <vector>

namespace socle {

/// Makes structures of a model, with each group at a level of its own. A group that stays at its level is not meshed,
/// factorised or condensed again.
class Hierarchy {
 public:
  /// The model must outlive the structures. Throws InputError where things touch in a way that has no meaning.
  /// `vibration` is as in Setting.
  Hierarchy(const model::Model& model, const Communicator& communicator, const model::Analysis* vibration);

  [[nodiscard]] const model::Connections& connections() const { return *connections_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }

  /// `deforms` says whether an analysis follows the deformation or has inertia. It keeps of each group the level asked
  /// for, the one below and any above. Collective, and throws as Structure does.
  [[nodiscard]] std::shared_ptr<const Structure> structure(const std::vector<int>& levels, bool deforms);

  /// The group to which a focus belongs.
  [[nodiscard]] int group_of(const Focus& focus) const;
  /// From its entry in `levels` on, each group has these of its foci besides its earlier ones.
  void add_foci(const std::vector<Focus>& foci, const std::vector<int>& levels);

 private:
  /// Gives whole shells to single ranks, which then factorise them with no border between ranks. Only those qualify
  /// that are not condensed, since all ranks condense one part after another.
  void choose_holders(const std::map<int, TriangleMesh>& meshes, const std::vector<int>& levels, bool deforms);

  const model::Model& model_;
  Communicator communicator_;
  const model::Analysis* vibration_;
  std::shared_ptr<const model::Connections> connections_;
  std::vector<Group> groups_;
  std::vector<std::map<int, std::shared_ptr<GroupComponents>>> built_;  ///< for each group, by level
  std::vector<std::vector<Focus>> foci_;                                ///< for each group
  struct Holding {
    int rank;
    double cells;
  };
  std::vector<std::map<int, Holding>> holdings_;  ///< for each group, by shell, as it was last built
  std::shared_ptr<peaks::Memory> memory_ = std::make_shared<peaks::Memory>();
  bool is_first_ = true;
};

}  // namespace socle
