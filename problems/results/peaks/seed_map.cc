#include <socle/problems/results/peaks/seed_map.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>

namespace socle::peaks {

SeedMap::SeedMap(const Domain& domain) : seeds_(domain.sheet.seeds) {
  const field::Sheet& sheet = domain.sheet;
  const double pitch = std::max(sheet.averaging / 4, domain.reach);
  const auto off_lattice = [&](int seed) {
    const Vec2 place = seeds_[seed].spot.at / pitch;
    return (place - Vec2(place.array().round())).squaredNorm();
  };
  std::unordered_map<std::int64_t, int> site_at;
  for (int i = 0; i < std::ssize(seeds_); ++i) {
    const field::Spot& spot = seeds_[i].spot;
    by_x_.emplace_back(spot.at.x(), i);
    has_forces.push_back(!domain.is_in_rigid_joint(spot.beside));
    is_on_rim.push_back(sheet.rim > 0 && sheet.region.boundary_distance(spot.at) < sheet.rim);
    site_of.push_back(-1);
    if (!has_forces.back()) continue;
    const std::int64_t key = std::llround(spot.at.x() / pitch) * (1LL << 30) + std::llround(spot.at.y() / pitch);
    const auto [entry, is_new] = site_at.try_emplace(key, sites.size());
    Site& site = is_new ? sites.emplace_back(Site{i}) : sites[entry->second];
    if (off_lattice(i) < off_lattice(site.seed)) site.seed = i;
    site.weight += weight_of(seeds_[i]);
    site_of.back() = entry->second;
  }
  std::ranges::sort(by_x_);
}

std::vector<int> SeedMap::within(const Vec2& center, double distance) const {
  std::vector<int> found;
  for (auto entry = std::ranges::lower_bound(by_x_, std::pair(center.x() - distance, 0));
       entry != by_x_.end() && entry->first <= center.x() + distance; ++entry)
    if ((seeds_[entry->second].spot.at - center).squaredNorm() < distance * distance) found.push_back(entry->second);
  return found;
}

}  // namespace socle::peaks
