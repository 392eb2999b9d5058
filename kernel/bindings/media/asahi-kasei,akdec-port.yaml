# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/asahi-kasei,akdec-port.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Parallel output of an AKM analog video decoder

maintainers:
  - Akdec maintainers <maintainers@users.noreply.akdec.example>

description:
  The AK8851, AK8856, AK8858 and AK8859 decode analog video to a parallel bus.
  This node describes that bus and its link to a camera receiver. The decoder's
  registers are programmed from user space, so the node is no child of the I2C
  controller, and no other node may claim the decoder's address.

properties:
  compatible:
    const: asahi-kasei,akdec-port

  asahi-kasei,i2c-bus:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The I2C bus that the decoder is on.

  asahi-kasei,i2c-address:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The decoder's address, which its SELA pin selects.
    enum: [0x44, 0x45]
    default: 0x44

  port:
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    properties:
      endpoint:
        $ref: /schemas/media/video-interfaces.yaml#
        unevaluatedProperties: false

        properties:
          bus-type:
            description:
              6 for BT.656 timing codes, or 5 if the receiver follows the sync
              pins. The receiver's endpoint has the same value.
            enum: [5, 6]

          bus-width:
            description:
              With 16 lines, luma is on the upper eight. The receiver's endpoint
              has the same value.
            enum: [8, 16]
            default: 8

        required:
          - bus-type
          - remote-endpoint

    required:
      - endpoint

dependencies:
  asahi-kasei,i2c-address: ['asahi-kasei,i2c-bus']

required:
  - compatible
  - port

additionalProperties: false

examples:
  - |
    video-decoder {
        compatible = "asahi-kasei,akdec-port";
        asahi-kasei,i2c-bus = <&i2c1>;

        port {
            endpoint {
                remote-endpoint = <&receiver_in>;
                bus-type = <6>;
                bus-width = <8>;
            };
        };
    };
...
