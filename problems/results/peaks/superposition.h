#pragma once

#include <socle/problems/results/peaks/domain.h>
#include <socle/problems/solvers/communicator.h>

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace socle::peaks {

/// A sheet in several states, such as its load cases, of which any sum may be asked for. It keeps what it has read, so
/// that further sums and quantities cost little.
class Superposition {
 public:
  /// The domain must outlive it.
  Superposition(const Domain& domain, std::vector<field::PlaneField> fields);

  /// A column for each field.
  using States = Eigen::Matrix<double, field::entries, Eigen::Dynamic>;

  [[nodiscard]] const States& at(const field::Spot& spot, unsigned parts);
  /// The forces of one part, as means over the sheet's disc. Moments, shear forces and membrane forces are derivatives,
  /// so their means are integrals along the rim: those converge faster, and are finite where the forces are not.
  [[nodiscard]] const States& mean(const Vec2& center, unsigned part);

  /// The states at the seeds, one below the other.
  [[nodiscard]] const Matrix& at_seeds();
  /// Has the ranks find those together, which is worth while if they are costly. Collective.
  void share_seeds(const Communicator& communicator);

 private:
  using Key = std::array<std::int64_t, 5>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };
  [[nodiscard]] Key key_of(const field::Spot& spot, unsigned parts) const;
  void read_seeds(int first, int stride);

  const Domain& domain_;
  std::vector<field::PlaneField> fields_;
  std::unordered_map<Key, States, KeyHash> points_, means_;
  Matrix seeds_;
};

}  // namespace socle::peaks
