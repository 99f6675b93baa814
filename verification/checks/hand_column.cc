#include <socle/verification/checks/hand_column.h>

#include <algorithm>

namespace socle::checks {
namespace {

/// The global load per length at each height, self-weight included.
class DistributedLoad {
 public:
  DistributedLoad(const model::Model& model, const ColumnLine& line, const model::Loading& loading) : line_(&line) {
    for (std::size_t c = 0; c < model.cases.size(); ++c) self_weight_ += loading[c] * model.cases[c].self_weight;
    for (const model::LineLoad& load : model.line_loads)
      if (const ColumnPiece* piece = line.piece_of(load.on); piece != nullptr && loading[load.load_case] != 0) {
        const double from = piece->height(load.range[0]);
        const double to = piece->height(load.range[1]);
        stretches_.push_back({std::min(from, to), std::max(from, to), loading[load.load_case], &load});
      }
  }

  Vec3 operator()(double height) const {
    const ColumnPiece& piece = line_->piece_at(height);
    const double area = piece.member->sections.properties_at(piece.fraction(height)).A;
    Vec3 sum(0, 0, -self_weight_ * piece.member->material.weight * area);
    for (const auto& [from, to, factor, load] : stretches_)
      if (from < height && height <= to)
        for (int i = 0; i < 3; ++i) sum[i] += factor * load->intensity[i](line_->base + height * line_->axis);
    return sum;
  }

  [[nodiscard]] std::vector<double> breaks() const {
    std::vector<double> heights{0};
    for (const Stretch& stretch : stretches_) heights.insert(heights.end(), {stretch.from, stretch.to});
    for (const ColumnPiece& piece : line_->pieces)
      for (const auto& station : piece.member->sections.stations()) heights.push_back(piece.height(station.at));
    std::sort(heights.begin(), heights.end());
    return heights;
  }

 private:
  struct Stretch {
    double from, to, factor;
    const model::LineLoad* load;
  };

  const ColumnLine* line_;
  double self_weight_ = 0;
  std::vector<Stretch> stretches_;
};

}  // namespace

hand::Cantilever hand_column(const model::Model& model, const ColumnLine& line, const model::Loading& loading,
                             const Vec3& direction) {
  const DistributedLoad distributed(model, line, loading);
  hand::Cantilever column{
      .length = line.length(),
      .EI =
          [&line, direction](double x) {
            const ColumnPiece& piece = line.piece_at(x);
            return piece.member->material.E * piece.inertia(x, direction);
          },
      .GA = [&line, direction](double x) { return 1 / line.piece_at(x).shear_flexibility(x, direction); },
      .line = [distributed, direction](double x) { return distributed(x).dot(direction); },
      .weight = [distributed, axis = line.axis](double x) { return -distributed(x).dot(axis); },
      .breaks = distributed.breaks()};
  for (std::size_t i = 1; i < column.breaks.size(); ++i)
    if (const double width = column.breaks[i] - column.breaks[i - 1]; width > model.reach())
      column.load_scale += distributed(column.breaks[i] - 0.382 * width).norm() * width / column.length;

  const Vec3 about = cross(line.axis, direction);
  for (const model::PointLoad& load : model.point_loads) {
    const ColumnPiece* piece = line.piece_of(load.place.body);
    const double height = piece == nullptr ? 0 : piece->height(load.place.fraction);
    const double factor = loading[load.load_case];
    if (height > model.reach())
      column.point_loads.push_back({height, factor * load.force.dot(direction), factor * load.moment.dot(about),
                                    -factor * load.force.dot(line.axis)});
  }
  return column;
}

}  // namespace socle::checks
