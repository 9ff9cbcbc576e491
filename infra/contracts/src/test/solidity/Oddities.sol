// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";

/// @notice Pays many recipients from its own balance in one transaction, as an exchange does with withdrawals.
contract BatchSender {
    struct Item {
        address recipient;
        uint256 amount;
    }

    function send(IERC20 token, Item[] calldata items) external {
        for (uint256 i = 0; i < items.length; i++) {
            SafeERC20.safeTransfer(token, items[i].recipient, items[i].amount);
        }
    }
}

/// @notice The minting half of an ERC-721, whose Transfer has ERC-20's first topic but four topics and no data.
contract Collectible {
    mapping(uint256 tokenId => address) public ownerOf;

    event Transfer(address indexed from, address indexed to, uint256 indexed tokenId);

    function mint(address to, uint256 tokenId) external {
        ownerOf[tokenId] = to;
        emit Transfer(address(0), to, tokenId);
    }
}

/// @notice Claims that everyone holds one unit, and on a transfer burns gas or makes a call, as the test chooses.
contract HostileToken {
    address private target;
    bytes private data;
    uint256 private gasToBurn;

    event CalledBack(bool succeeded);

    function callOnTransfer(address target_, bytes calldata data_) external {
        (target, data) = (target_, data_);
    }

    function burnGasOnTransfer(uint256 gas) external {
        gasToBurn = gas;
    }

    function balanceOf(address) external pure returns (uint256) {
        return 1;
    }

    function transfer(address, uint256) external returns (bool) {
        uint256 gasBefore = gasleft();
        while (gasBefore - gasleft() < gasToBurn) {}
        address callee = target;
        delete target;
        if (callee != address(0)) {
            (bool succeeded,) = callee.call(data);
            emit CalledBack(succeeded);
        }
        return true;
    }
}
