/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The plugin's entry point. */

#include "config.h"

#include "gst/bt656parse/gstbt656elements.h"
#include "gst/akdecsrc/gstakdeccontrol.h"
#include "gst/akdecsrc/gstakdecsrc.h"
#include "gst/cvbsdec/gstcvbsdec.h"
#include "gst/vbiextract/gstvbiextract.h"

#include <gst/gst.h>

static gboolean
plugin_init (GstPlugin *plugin)
{
  gboolean ok = TRUE;

  ok &= GST_ELEMENT_REGISTER (akdecsrc, plugin);
  ok &= GST_ELEMENT_REGISTER (akdeccontrol, plugin);
  ok &= GST_ELEMENT_REGISTER (cvbsdec, plugin);
  ok &= GST_ELEMENT_REGISTER (vbiextract, plugin);
  ok &= GST_ELEMENT_REGISTER (bt656parse, plugin);
  ok &= GST_ELEMENT_REGISTER (bt656enc, plugin);
  ok &= GST_TYPE_FIND_REGISTER (bt656, plugin);
  return ok;
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, akdec,
    "Analog standard-definition video: AKM decoders, BT.656, VBI, composite",
    plugin_init, VERSION, "LGPL", PACKAGE, "Unknown package origin")
