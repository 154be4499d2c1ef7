<!-- SPDX-License-Identifier: GPL-2.0-or-later -->
<domain type='kvm' xmlns:qemu='http://libvirt.org/schemas/domain/qemu/1.0'>
  <name>laguna</name>
  <memory unit='MiB'>512</memory>
  <os>
    <type arch='x86_64' machine='pc'>hvm</type>
  </os>
  <features>
    <acpi/>
  </features>
  <devices>
    <emulator>/usr/local/bin/qemu-system-laguna</emulator>
    <disk type='file' device='disk'>
      <driver name='qemu' type='raw'/>
      <source file='/var/lib/libvirt/images/laguna.img'/>
      <target dev='hda' bus='ide'/>
    </disk>
    <graphics type='vnc'>
      <listen type='socket'/>
    </graphics>
    <video>
      <model type='none'/>
    </video>
  </devices>
  <qemu:commandline>
    <qemu:arg value='-device'/>
    <qemu:arg value='laguna,id=card,addr=0x10,vgamem_mb=8'/>
  </qemu:commandline>
</domain>
