# SPDX-License-Identifier: GPL-2.0-or-later
"""A folder of the host's in the guest, by 9p."""


def test_both_sides_see_a_shared_folder(linux, tmp_path):
    folder = tmp_path / 'shared'
    folder.mkdir()
    vm = linux('laguna', '-virtfs',
               f'local,path={folder},mount_tag=host,security_model=none')
    vm.shell('modprobe -a 9p 9pnet_virtio && mkdir /host && '
             'mount -t 9p -o trans=virtio host /host')

    (folder / 'question').write_text('6 * 7')
    vm.shell('echo $(($(cat /host/question))) >/host/answer')
    assert (folder / 'answer').read_text() == '42\n'
