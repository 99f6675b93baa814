#pragma once

#include <socle/problems/results/peaks/climb.h>
#include <socle/problems/results/peaks/infinities.h>
#include <socle/problems/results/peaks/seed_map.h>

#include <map>
#include <vector>

namespace socle::peaks {

/// A place whose elements are too large for a value, should that turn out to be the peak.
struct Doubt {
  double height;  ///< that the value may have there
  Focus focus;
  double excess = 0;  ///< the error there over that which is allowed
};

/// The search for the peaks of a sheet in one state.
class SheetSearch {
 public:
  /// `factors` are those of the superposition's fields. The other arguments must outlive it.
  SheetSearch(const Domain& domain, const SeedMap& seeds, Superposition& fields, Vector factors,
              const field::Outlook& outlook, double tolerance);

  struct Goal {
    const Quantity& quantity;
    int sign;                       ///< 1 for the greatest value and -1 for the least. A height is this times the value
    double scale;                   ///< as in Value
    double rival;                   ///< a height that is known to be reached elsewhere
    std::optional<Summit> earlier;  ///< the peak of the level before
    bool climbs = true;             ///< otherwise the best of the starts will do
  };
  struct Found {
    Summit summit;
    double strength = 0;  ///< of an infinite one
    std::vector<Doubt> doubts;
    double jump = 0;  ///< as in Extreme
  };
  [[nodiscard]] Found peak(const Goal& given);

  /// Infinite within a rigid joint. It adds the places at which the mesh is too coarse for it.
  [[nodiscard]] double mean_at(const Vec2& center, const Quantity& quantity, double scale, std::vector<Doubt>& doubts);

 private:
  /// A point to climb from.
  struct Start {
    Summit summit;
    double spacing;
    bool is_near_top = false;
    bool is_top = false;
  };
  [[nodiscard]] Landscape landscape_of(const Goal& goal, bool roughly);
  [[nodiscard]] bool admits(int seed, field::Kind kind) const;
  [[nodiscard]] std::vector<Start> starts_at_seeds(const Goal& goal) const;
  [[nodiscard]] std::vector<Start> starts_for_means(const Goal& goal, const Landscape& landscape) const;
  /// The tops of the hills on which the starts lie, the highest first.
  [[nodiscard]] std::vector<Summit> summits(const Goal& goal, const Landscape& landscape,
                                            const std::vector<Start>& starts) const;
  /// A field that is greatest on the edge of a singularity's core, and rises there, has no greatest value.
  void look_into_core(const Goal& goal, const Landscape& landscape, Found& found) const;
  void add_doubts_at_seeds(const Goal& goal, Found& found) const;
  void add_doubts_of_mean(const Quantity& quantity, const Summit& mean, double scale, std::vector<Doubt>& doubts) const;
  /// How far two elements differ at a seed.
  [[nodiscard]] double jump(int seed, const Quantity& quantity) const;
  /// By how much the top of a hill may exceed its highest seed.
  [[nodiscard]] double margin(const Goal& goal) const;

  const Domain& domain_;
  const field::Sheet& sheet_;
  const SeedMap& seeds_;
  Superposition& fields_;
  Vector factors_;
  double tolerance_;
  Infinities infinities_;
  Matrix at_seeds_;                   ///< a column for each entry of Derived
  std::vector<field::Kinds> barred_;  ///< at each seed
  /// Those of the values at points, by their entry and sign. On a costly sheet, the search for means starts there.
  std::map<std::pair<int, int>, std::vector<Summit>> tops_;
};

}  // namespace socle::peaks
