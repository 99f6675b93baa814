#pragma once

#include <socle/problems/bodies/frame/frame.h>

#include <memory>
#include <vector>

namespace socle {

/// The whole model at one level of refinement: its frame and its bodies in one System. All is collective.
class Structure {
 public:
  /// Throws TooLarge past a size limit.
  Structure(const model::Model& model, std::shared_ptr<const model::Connections> connections, const Team& team,
            int level, bool divide_members);
  Structure(const Structure&) = delete;
  Structure& operator=(const Structure&) = delete;

  [[nodiscard]] const model::Model& model() const { return setting_.model; }
  [[nodiscard]] const Team& team() const { return setting_.team; }
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const frame::Frame& frame() const { return *frame_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Body>>& bodies() const { return bodies_; }
  /// The frame and the bodies.
  [[nodiscard]] const std::vector<const Part*>& parts() const { return parts_; }

  [[nodiscard]] Solution at_rest(Theory theory) const;

  /// Revises the solution's contact. True if it changed.
  bool update_contact(Solution& solution) const;

  [[nodiscard]] std::vector<Values> read_probes(const Solution& solution, bool with_scales) const;
  [[nodiscard]] Snapshot report(const Solution& solution) const;
  [[nodiscard]] Picture draw(const Solution& solution) const;

 private:
  std::shared_ptr<const model::Connections> connections_;
  Setting setting_;
  System system_;
  std::vector<std::unique_ptr<Body>> bodies_;
  std::unique_ptr<frame::Frame> frame_;
  std::vector<const Part*> parts_;
};

}  // namespace socle
