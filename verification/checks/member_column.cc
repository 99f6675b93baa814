#include <socle/verification/checks/member_column.h>

#include <socle/problems/model/errors.h>
#include <socle/verification/checks/column_line.h>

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

std::string probe_name(const model::ColumnCheck& check, const char* end) {
  return fmt::format("{} of check {}", end, check.name);
}

class MemberColumn final : public Column {
 public:
  MemberColumn(const model::Model& model, const model::Connections& connections, const model::ColumnCheck& check)
      : model_(model), check_(check), line_(column_line(model, connections, check)) {
    if (check.allowable_stress > 0 && !bending_stress(0, Vec3::Zero()))
      throw InputError(check.line,
                       fmt::format("check \"{}\": on: the section at the base of member \"{}\" has no outer "
                                   "size, so it has no section modulus; give it b and h",
                                   check.name, line_.pieces[0].member->name));
  }

  [[nodiscard]] double length() const override { return line_.length(); }
  [[nodiscard]] double base_modulus() const override { return line_.pieces[0].member->material.E; }
  [[nodiscard]] std::vector<BendingPlane> planes() const override { return line_.planes; }

  [[nodiscard]] hand::Cantilever cantilever(const model::Loading& loading, const Vec3& direction) const override {
    return hand_column(model_, line_, loading, direction);
  }

  [[nodiscard]] std::optional<double> bending_stress(double height, const Vec3& moment) const override {
    const ColumnPiece& piece = line_.piece_at(height);
    return beam::bending_stress(piece.member->sections.section_at(piece.fraction(height)), moment.dot(piece.local_z()),
                                moment.dot(piece.local_y()));
  }

  [[nodiscard]] double axial_stress(double height, double force) const override {
    const ColumnPiece& piece = line_.piece_at(height);
    return std::abs(force) / piece.member->sections.properties_at(piece.fraction(height)).A;
  }

  [[nodiscard]] ColumnResponse response(const Snapshot& state) const override {
    const auto value = [&](const char* end, std::string_view quantity) {
      for (std::size_t p = 0; p < model_.probes.size(); ++p)
        if (model_.probes[p].hidden && model_.probes[p].name == probe_name(check_, end))
          return state.probes.at(p).find(quantity)->value;
      throw std::logic_error("run_checks needs a model that went through prepare_checks");
    };
    Vec3 top;
    Vec3 rotation;
    for (int i = 0; i < 3; ++i) {
      top[i] = value("top", model::dof_names[i]) - value("base", model::dof_names[i]);
      rotation[i] = value("base", model::dof_names[3 + i]);
    }
    Vec3 moment = value("base", "My") * line_.pieces[0].local_z() + value("base", "Mz") * line_.pieces[0].local_y();
    // Whatever holds the members in a plane takes the moment across it.
    if (const Vec3& within = line_.planes[0].direction; line_.planes.size() == 1) moment = moment.dot(within) * within;
    return {top - top.dot(line_.axis) * line_.axis, moment, cross(rotation, line_.axis), value("base", "N")};
  }

  [[nodiscard]] Accuracy accuracy() const override {
    return {0.01, "small rotations, and a base that turns only under the column's own moment"};
  }

 private:
  const model::Model& model_;
  const model::ColumnCheck& check_;
  ColumnLine line_;
};

}  // namespace

std::unique_ptr<Column> member_column(const model::Model& model, const model::Connections& connections,
                                      const model::ColumnCheck& check) {
  return std::make_unique<MemberColumn>(model, connections, check);
}

std::vector<model::Probe> column_probes(const model::Model& model, const model::Connections& connections,
                                        const model::ColumnCheck& check) {
  const ColumnLine line = column_line(model, connections, check);
  std::vector<model::Probe> probes;
  for (const auto& [end, height] : {std::pair{"base", 0.0}, std::pair{"top", line.length()}}) {
    const ColumnPiece& piece = line.piece_at(height);
    const double fraction = piece.fraction(height);
    const model::Place place{{model::BodyKind::member, piece.index}, piece.member->axis.point(fraction), fraction};
    probes.push_back({probe_name(check, end), check.line, place, true});
  }
  return probes;
}

}  // namespace socle::checks
