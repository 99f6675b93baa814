#include <socle/problems/model/bodies.h>
#include <socle/problems/results/peaks/table.h>

#include <cmath>

namespace socle::peaks {

int PeakTable::declare(const model::Model& model, model::BodyRef body, const std::vector<std::string>& quantities) {
  body.index -= model::copy_number(model, body);
  const auto [entry, is_new] = first_slots_.try_emplace({body.kind, body.index}, entries_.size());
  if (is_new) {
    rows_.push_back({body, &quantities, entry->second});
    entries_.resize(entries_.size() + 2 * quantities.size());
    scales_.resize(entries_.size() / 2);
  }
  return entry->second;
}

void PeakTable::offer(int slot, const Entry& entry) {
  Entry& best = entries_[slot];
  const bool are_infinite = entry.strength > 0 && best.strength > 0;
  const double lead = are_infinite ? entry.strength - best.strength : entry.height - best.height;
  const double rounding = are_infinite ? 1e-6 * best.strength : 1e-10 * std::abs(best.height);
  if (lead > rounding || lead == model::rigid) best = entry;
}

void PeakTable::gather(const Communicator& communicator) {
  if (communicator.size() == 1) return;
  constexpr std::size_t width = 9;
  std::vector<double> own;
  for (int slot = 0; slot < std::ssize(entries_); ++slot)
    if (const auto& [height, strength, at, body, group, jump] = entries_[slot]; height > -model::rigid)
      own.insert(own.end(), {1.0 * slot, height, strength, at.x(), at.y(), at.z(), 1.0 * body, 1.0 * group, jump});
  const std::vector<double> all = communicator.concatenate(own);
  entries_.assign(entries_.size(), {});
  for (std::size_t i = 0; i < all.size(); i += width) {
    const auto whole = [&](std::size_t k) { return static_cast<int>(all[i + k]); };
    offer(whole(0), {all[i + 1], all[i + 2], Vec3(&all[i + 3]), whole(6), whole(7), all[i + 8]});
  }
}

std::vector<BodyPeaks> PeakTable::peaks(const model::Model& model) const {
  std::vector<BodyPeaks> all;
  all.reserve(rows_.size());
  for (const auto& [body, quantities, first] : rows_) {
    const auto extreme = [this](int slot) {
      const Entry& entry = entries_[slot];
      const Value value{
          slot % 2 == 0 ? entry.height : -entry.height, entry.strength > 0 ? 0 : scale(slot), {}, entry.group};
      return Extreme{value, entry.at, entry.body, 0, entry.jump};
    };
    BodyPeaks& peaks = all.emplace_back(BodyPeaks{model::body_name(model, body), body.kind});
    for (int slot = first; const std::string& quantity : *quantities) {
      if (entries_[slot].height > -model::rigid && entries_[slot + 1].height > -model::rigid)
        peaks.fields.push_back({quantity, extreme(slot), extreme(slot + 1)});
      slot += 2;
    }
  }
  return all;
}

}  // namespace socle::peaks
