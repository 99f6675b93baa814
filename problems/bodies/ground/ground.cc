#include <socle/problems/bodies/ground/elastic_ground.h>
#include <socle/problems/bodies/ground/ground.h>
#include <socle/problems/bodies/ground/winkler_ground.h>

namespace socle {

std::unique_ptr<Body> make_ground(const Setting& setting, int index, const std::vector<Slab*>& slabs, System& system) {
  if (setting.model.soils[index].is_winkler()) return std::make_unique<ground::WinklerGround>(setting, index, slabs);
  return std::make_unique<ground::ElasticGround>(setting, index, slabs, system);
}

}  // namespace socle
