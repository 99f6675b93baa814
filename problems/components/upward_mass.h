#pragma once

#include <fmt/format.h>
#include <socle/problems/components/component.h>
#include <socle/problems/model/errors.h>

namespace socle {

[[noreturn]] inline void refuse_upward_mass(const Setting& setting, const std::string& body, const Vec3& at) {
  const Vec3 rounded = (1000 * at).array().round() / 1000;
  throw InputError(setting.vibration->line,
                   fmt::format(R"(analysis "{}", mass: its loads on {} at {} sum to an upward one, which is no mass)",
                               setting.vibration->name, body, to_text(rounded)));
}

}  // namespace socle
