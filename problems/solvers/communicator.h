#pragma once

#include <mpi.h>
#include <socle/elements/common/vectors.h>

#include <functional>
#include <span>
#include <vector>

namespace socle {

/// The ranks that solve one model. Matrices and element work are shared out among them; vectors of unknowns are
/// small beside those, so each rank holds them whole and all take the same decisions.
class Communicator {
 public:
  explicit Communicator(MPI_Comm handle = MPI_COMM_WORLD);

  [[nodiscard]] MPI_Comm handle() const { return handle_; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_first() const { return rank_ == 0; }

  struct Range {
    int begin, end;
    [[nodiscard]] int size() const { return end - begin; }
    [[nodiscard]] bool contains(int i) const { return begin <= i && i < end; }
  };
  /// This rank's contiguous share of `count` items.
  [[nodiscard]] Range share(int count) const { return share(count, rank_); }
  [[nodiscard]] Range share(int count, int rank) const;

  /// For each of some jobs of these sizes, the rank that is to do it alone, the largest first to whichever has least.
  /// It is -1 for one that would be a large part of a rank's work, and is better shared by all. `loads` is the work
  /// that each rank has already, if any.
  [[nodiscard]] std::vector<int> deal(const std::vector<double>& jobs, std::vector<double> loads = {}) const;

  // Collective, and in place.
  void sum(std::span<double> values) const;
  void sum(Vector& values) const { sum(std::span(values.data(), values.size())); }
  void max(std::span<double> values) const;
  [[nodiscard]] double sum(double value) const;
  [[nodiscard]] double max(double value) const;
  /// The values of all ranks, in their order.
  [[nodiscard]] std::vector<double> concatenate(std::span<const double> own) const;
  /// Sends each rank its list, and returns those that came, in the order of the ranks.
  [[nodiscard]] std::vector<double> exchange(const std::vector<std::vector<double>>& for_each_rank) const;

  /// Runs `work`, which must not communicate. If it throws on any rank, every rank throws the error of the lowest such
  /// rank, so none is left waiting. InputError, NoAnswer and TooLarge keep their type.
  void run_collectively(const std::function<void()>& work) const;

 private:
  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace socle
