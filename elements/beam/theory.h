#pragma once

namespace socle {

/// How members treat their deformation. All other bodies are geometrically linear.
enum class Theory { linear, second_order, nonlinear };

}  // namespace socle
