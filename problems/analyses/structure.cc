#include <socle/problems/analyses/structure.h>
#include <socle/problems/bodies/ground/ground.h>
#include <socle/problems/bodies/wall/wall.h>
#include <socle/problems/solvers/phases.h>

namespace socle {

Structure::Structure(const model::Model& model, std::shared_ptr<const model::Connections> connections, const Team& team,
                     int level, bool divide_members)
    : connections_(std::move(connections)),
      setting_{model, *connections_, team, level, divide_members},
      system_(model.size) {
  const Phase phase("mesh and couple");
  for (int i = 0; i < std::ssize(model.walls); ++i) bodies_.push_back(make_wall(setting_, i, system_));
  std::vector<Slab*> slabs;
  for (int i = 0; i < std::ssize(model.slabs); ++i) {
    std::unique_ptr<Slab> slab = make_slab(setting_, i, system_);
    slabs.push_back(slab.get());
    bodies_.push_back(std::move(slab));
  }
  frame_ = std::make_unique<frame::Frame>(setting_, slabs, system_);
  for (int i = 0; i < std::ssize(model.soils); ++i) bodies_.push_back(make_ground(setting_, i, slabs, system_));
  parts_.push_back(frame_.get());
  for (const auto& body : bodies_) {
    body->finish(system_);
    parts_.push_back(body.get());
  }
  system_.close();
}

Solution Structure::at_rest(Theory theory) const {
  return {Vector::Zero(system_.size()), model::Loading(model().cases.size()), Contact(system_.contacts()), theory};
}

bool Structure::update_contact(Solution& solution) const {
  if (solution.contact.empty()) return false;
  const Phase phase("contact");
  Contact revised = solution.contact;
  for (const auto& body : bodies_) body->update_contact(solution, revised);
  std::swap(revised, solution.contact);
  return revised != solution.contact;
}

std::vector<Values> Structure::read_probes(const Solution& solution, bool with_scales) const {
  const Phase phase("recover");
  std::vector<Values> probes(model().probes.size());
  for (const Part* part : parts_) part->read_probes(solution, with_scales, probes);
  return probes;
}

Snapshot Structure::report(const Solution& solution) const {
  const Phase phase("recover");
  Snapshot snapshot{read_probes(solution, true)};
  for (const Part* part : parts_) part->report(solution, snapshot);
  return snapshot;
}

Picture Structure::draw(const Solution& solution) const {
  const Phase phase("draw");
  Picture picture;
  frame_->draw(solution, picture);
  auto body = bodies_.begin();
  for (const auto& [name, count] : {std::pair{"walls", model().walls.size()}, std::pair{"slabs", model().slabs.size()},
                                    std::pair{"soil", model().soils.size()}})
    for (std::size_t index = 0; index < count; ++index) {
      (*body++)->draw(solution, picture);
      if (const auto piece = picture.find(name); piece != picture.end())
        piece->second.fields["body"].values.resize(piece->second.points.size(), static_cast<double>(index));
    }
  return picture;
}

}  // namespace socle
