/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The plugin's entry point. */

#include "config.h"

#include "gst/bt656parse/gstbt656elements.h"
#include "gst/akdeccontrol/gstakdeccontrol.h"
#include "gst/akdecsrc/gstakdecsrc.h"
#include "gst/akdecsrc/gstakdecv4l2src.h"
#include "gst/cvbsdec/gstcvbsdec.h"
#include "gst/shared/gstaklog.h"
#include "gst/vbiextract/gstvbiextract.h"

#include <gst/gst.h>

/* These are built only with their meson options. */
GST_DEVICE_PROVIDER_REGISTER_DECLARE (akdecdeviceprovider);
GST_ELEMENT_REGISTER_DECLARE (rfdemod);
GST_ELEMENT_REGISTER_DECLARE (tbcdec);
GST_ELEMENT_REGISTER_DECLARE (vbidec);

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean ok = TRUE;

  gst_ak_log_init ();
  ok &= GST_ELEMENT_REGISTER (akdecsrc, plugin);
  ok &= GST_ELEMENT_REGISTER (akdeccontrol, plugin);
  ok &= GST_ELEMENT_REGISTER (akdecv4l2src, plugin);
  ok &= GST_ELEMENT_REGISTER (cvbsdec, plugin);
  ok &= GST_ELEMENT_REGISTER (vbiextract, plugin);
  ok &= GST_ELEMENT_REGISTER (bt656parse, plugin);
  ok &= GST_ELEMENT_REGISTER (bt656enc, plugin);
  ok &= GST_TYPE_FIND_REGISTER (bt656, plugin);
#ifdef HAVE_V4L2
  ok &= GST_DEVICE_PROVIDER_REGISTER (akdecdeviceprovider, plugin);
#endif
#ifdef HAVE_RFDEMOD
  ok &= GST_ELEMENT_REGISTER (rfdemod, plugin);
#endif
#ifdef HAVE_TBCDEC
  ok &= GST_ELEMENT_REGISTER (tbcdec, plugin);
#endif
#ifdef HAVE_VBIDEC
  ok &= GST_ELEMENT_REGISTER (vbidec, plugin);
#endif
  return ok;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, akdec,
    "Analog standard-definition video: AKM decoders, BT.656, VBI, composite",
    plugin_init, VERSION, "LGPL", PACKAGE, PACKAGE_ORIGIN)
