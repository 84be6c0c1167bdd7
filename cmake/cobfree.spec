# Packs the tree that scripts/release has made. The program is static and stripped already.
%global __os_install_post %{nil}
%global debug_package %{nil}
%global _build_id_links none
# Old releases of rpm read gzip. The rest makes two builds the same.
%global _binary_payload w6.gzdio
%global _buildhost cobfree
%global use_source_date_epoch_as_buildtime 1
%global clamp_mtime_to_source_date_epoch 1

Name: cobfree
Version: %{cobfree_version}
Release: 1
Summary: Converts COBOL from fixed to free reference format, and verifies each member
License: NOASSERTION
AutoReqProv: no

%description
Each member is converted and verified, or passed through untouched with a reason.

%install
mkdir -p "%{buildroot}"
cp -r "%{cobfree_tree}" "%{buildroot}/usr"
mv "%{buildroot}/usr/share/zsh/vendor-completions" "%{buildroot}/usr/share/zsh/site-functions"

%files
/usr/bin/cobfree
/usr/share/bash-completion/completions/cobfree
/usr/share/cobfree
/usr/share/doc/cobfree
/usr/share/man/man1/cobfree.1
/usr/share/zsh/site-functions/_cobfree
