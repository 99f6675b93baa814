#include <socle/problems/bodies/slab/be/be_slab.h>
#include <socle/problems/bodies/slab/fe/fe_slab.h>
#include <socle/problems/bodies/slab/slab.h>

namespace socle {

std::unique_ptr<Slab> make_slab(const Setting& setting, int index, System& system) {
  if (setting.model.slabs[index].method == model::Method::be) return slab::make_be_slab(setting, index, system);
  return slab::make_fe_slab(setting, index, system);
}

}  // namespace socle
