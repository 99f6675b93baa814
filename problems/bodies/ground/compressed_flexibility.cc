#include <socle/problems/bodies/ground/clusters.h>
#include <socle/problems/bodies/ground/flexibility_matrix.h>
#include <socle/problems/bodies/ground/low_rank.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

namespace socle::ground {
namespace {

/// A cluster as it is seen from afar.
class FarView {
 public:
  FarView(const Continuum& continuum, const Cluster& cluster) : shapes_(static_cast<int>(cluster.shapes.size())) {
    for (std::size_t e = 0; e < cluster.elements.size(); ++e) {
      const Continuum::Element& element = continuum.elements()[cluster.elements[e]];
      const std::vector<int>& slots = cluster.slots[e];
      if (element.cell < 0) {
        for (int shape = 0; shape < std::ssize(slots); ++shape) {
          shares_.push_back({slots[shape], size(), 1});
          sources.push_back({element.center, element.kind, shape});
        }
        continue;
      }
      const soil::Patch& patch = continuum.cell(element).patch;
      soil::Samples samples;
      patch.sample({3, patch.width() < 0.35 * patch.length() ? 2 : 3}, samples);
      for (int i = 0; i < samples.count; ++i) {
        for (int shape = 0; shape < 6; ++shape) shares_.push_back({slots[shape], size(), samples.weights[i][shape]});
        sources.push_back({samples.at[i]});
      }
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(sources.size()); }

  /// Turns a row for each source into a row for each shape.
  [[nodiscard]] Matrix on_shapes(const Matrix& on_sources) const {
    Matrix result = Matrix::Zero(shapes_, on_sources.cols());
    for (int j = 0; j < result.cols(); ++j)
      for (const auto& [slot, source, weight] : shares_) result(slot, j) += weight * on_sources(source, j);
    return result;
  }

  std::vector<Continuum::Source> sources;

 private:
  struct Share {
    int slot;
    int source;
    double weight;
  };
  int shapes_;
  std::vector<Share> shares_;
};

Matrix near_block(const Continuum& continuum, const Cluster& a, const Cluster& b) {
  Matrix block = Matrix::Zero(std::ssize(a.shapes), std::ssize(b.shapes));
  for (std::size_t j = 0; j < b.elements.size(); ++j)
    for (std::size_t i = 0; i < (&a == &b ? j + 1 : a.elements.size()); ++i)
      continuum.add_flexibility(continuum.elements()[a.elements[i]], continuum.elements()[b.elements[j]],
                                &a == &b && i == j ? 0.5 : 1, a.slots[i], b.slots[j], block);
  return &a == &b ? Matrix(block + block.transpose()) : block;
}

LowRank far_block(const Continuum& continuum, const Cluster& a, const Cluster& b, double error) {
  const FarView rows(continuum, a);
  const FarView columns(continuum, b);
  const LowRank between_sources = cross_approximation(
      rows.size(), columns.size(), [&](int i) { return continuum.flexibility(rows.sources[i], columns.sources); },
      [&](int j) { return continuum.flexibility(columns.sources[j], rows.sources); }, error);
  return {rows.on_shapes(between_sources.left), columns.on_shapes(between_sources.right)};
}

class CompressedFlexibility : public FlexibilityMatrix {
 public:
  CompressedFlexibility(const Continuum& continuum, const Team& team, double tolerance)
      : tree_(cluster_tree(continuum)) {
    // Pairs of like cost lie together, so taking them in turn is fair.
    std::vector<ClusterPair> pairs = cluster_pairs(tree_);
    std::ranges::stable_sort(pairs, {}, [&](const ClusterPair& pair) {
      return std::tuple(pair.is_far, pair.a == pair.b, tree_[pair.a].shapes.size() + tree_[pair.b].shapes.size());
    });
    for (std::size_t i = team.rank(); i < pairs.size(); i += team.size()) {
      const auto [a, b, gap, is_far] = pairs[i];
      if (!is_far) {
        (a == b ? own_ : near_).push_back({a, b, near_block(continuum, tree_[a], tree_[b])});
        continue;
      }
      // The mean flexibility of a circle of the pair's size, which unlike the kernel does not vanish over rock.
      const double span = gap + std::max(tree_[a].box.diagonal(), tree_[b].box.diagonal());
      const double typical = continuum.surface().circle_settlement(span) / (2 * std::numbers::pi * span * span);
      far_.push_back({a, b, far_block(continuum, tree_[a], tree_[b], tolerance * typical)});
    }
  }

  void visit_assembled(const std::function<void(int, int, double)>& add) const override {
    for (const auto& [a, b, block] : own_)
      for (int j = 0; j < block.cols(); ++j)
        for (int i = 0; i <= j; ++i) add(tree_[a].shapes[i], tree_[a].shapes[j], block(i, j));
  }

  void add_assembled(const Vector& x, Vector& y) const override {
    for (const auto& [a, b, block] : own_) scatter(a, block * gather(a, x), y);
  }

  [[nodiscard]] bool has_far_part() const override { return true; }

  void add_far(const Vector& x, Vector& y) const override {
    for (const auto& [a, b, block] : near_) {
      scatter(a, block * gather(b, x), y);
      scatter(b, block.transpose() * gather(a, x), y);
    }
    for (const auto& [a, b, block] : far_) {
      const Vector from_b = block.right.transpose() * gather(b, x);
      const Vector from_a = block.left.transpose() * gather(a, x);
      scatter(a, block.left * from_b, y);
      scatter(b, block.right * from_a, y);
    }
  }

 private:
  template <class Entries>
  struct Block {
    int a;
    int b;
    Entries entries;
  };

  [[nodiscard]] Vector gather(int cluster, const Vector& x) const {
    Vector part(tree_[cluster].shapes.size());
    std::ranges::transform(tree_[cluster].shapes, part.begin(), [&x](int shape) { return x[shape]; });
    return part;
  }
  void scatter(int cluster, const Vector& part, Vector& y) const {
    for (int i = 0; i < part.size(); ++i) y[tree_[cluster].shapes[i]] += part[i];
  }

  std::vector<Cluster> tree_;
  std::vector<Block<Matrix>> own_;
  std::vector<Block<Matrix>> near_;
  std::vector<Block<LowRank>> far_;
};

}  // namespace

std::unique_ptr<FlexibilityMatrix> compressed_flexibility(const Continuum& continuum, const Team& team,
                                                          double tolerance) {
  return std::make_unique<CompressedFlexibility>(continuum, team, tolerance);
}

}  // namespace socle::ground
