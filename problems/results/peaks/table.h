#pragma once

#include <socle/problems/model/results.h>
#include <socle/problems/solvers/communicator.h>

#include <map>
#include <string>
#include <vector>

namespace socle::peaks {

/// The best that has been found for each peak of one state. Bodies under one name share theirs.
class PeakTable {
 public:
  /// The names must outlive it. Every rank declares the same bodies in the same order. Returns the first of the body's
  /// slots, of which each quantity has two: for its greatest value and for its least.
  int declare(const model::Model& model, model::BodyRef body, const std::vector<std::string>& quantities);

  struct Entry {
    double height = -model::rigid;  ///< the value, or minus that in a slot for the least
    double strength = 0;            ///< among infinite heights, the greater stands
    Vec3 at = Vec3::Zero();
    int body = 0;
    int group = -1;
    double jump = 0;  ///< as in Extreme
  };
  [[nodiscard]] const Entry& operator[](int slot) const { return entries_[slot]; }
  /// Of heights that differ only by rounding, the earlier stands, so that the number of ranks does not decide.
  void offer(int slot, const Entry& entry);

  [[nodiscard]] double scale(int slot) const { return scales_[slot / 2]; }
  /// Raises the scale of the slot's quantity. Alike on every rank.
  void raise_scale(int slot, double scale) { scales_[slot / 2] = std::max(scales_[slot / 2], scale); }

  /// Gives every rank the best of all.
  void gather(const Communicator& communicator);
  /// Quantities that nobody offered are left out.
  [[nodiscard]] std::vector<BodyPeaks> peaks(const model::Model& model) const;

 private:
  struct Row {
    model::BodyRef body;
    const std::vector<std::string>* quantities;
    int first;
  };
  std::vector<Row> rows_;
  std::map<std::pair<model::BodyKind, int>, int> first_slots_;  ///< by the first copy
  std::vector<Entry> entries_;
  std::vector<double> scales_;
};

}  // namespace socle::peaks
