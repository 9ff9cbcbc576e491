// SPDX-License-Identifier: Apache-2.0
pragma solidity 0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";

// Stands for the chain's own coin wherever a token is named.
address constant NATIVE_COIN = address(0);

/// @title The code behind every deposit address
/// @notice Whatever a deposit address holds can go to one place only: the escrow wallet.
/// @dev Deposit addresses are minimal proxies (ERC-1167) of one instance. Both fields are immutable, and so part of
/// the code that they share: a proxy has no storage, and no initializer that a stranger could reach first.
contract Deposit {
    address private immutable TELLER;
    address private immutable ESCROW;

    error NotTeller(address caller);

    constructor(address escrow) {
        TELLER = msg.sender;
        ESCROW = escrow;
    }

    /// @dev The address took native coin before it had code, and must go on doing so after its first sweep.
    receive() external payable {}

    /// @notice Sends `amount` of `token` to the escrow wallet.
    /// @dev Nothing could be stolen if this were open to all, but the Teller's count of what left would be wrong.
    function forward(address token, uint256 amount) external {
        if (msg.sender != TELLER) revert NotTeller(msg.sender);
        if (token == NATIVE_COIN) Address.sendValue(payable(ESCROW), amount);
        else SafeERC20.safeTransfer(IERC20(token), ESCROW, amount);
    }
}
