#pragma once

#include <socle/problems/analyses/structure.h>

namespace socle {

/// Throws NoAnswer, naming a body, a place and a direction, if some part can move without straining anything.
/// The test is one of geometry alone, so neither the loads nor very different stiffnesses can fool it.
void refuse_mechanism(const Structure& structure);

}  // namespace socle
